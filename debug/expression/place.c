// Expressions and source lines as addresses.
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "debug/expression/tree.h"

bool expression_check_bank(const Target *target, Address address, Error *error) {
    const Machine *machine = target_machine(target);
    int number = address_bank(address);
    Bank bank;
    if (number == NO_BANK ||
        (number < machine->type->bank_limit && machine->type->bank(machine, number, &bank)))
        return true;
    return FAIL(error, "an address above 0xffff names a bank, and none is fitted at 0x%x",
                address_in_bank(number, 0));
}

static bool find_line(const DebugInfo *info, const char *path, uint32_t line, Address *address,
                      Error *error) {
    size_t file = 0;
    if (!debug_info_find_file(info, path, &file))
        return FAIL(error, "'%s' does not name one source file of the program", path);
    uint32_t found = line;
    return debug_info_line_addresses(info, file, &found, address, 1) > 0 ||
           FAIL(error, "%s has no code at or after line %u", path, line);
}

// The colon of FILE:LINE, or NULL if the text is not of that form.
static const char *find_line_colon(const char *text) {
    const char *colon = strrchr(text, ':');
    if (!colon || strchr(text, '?'))
        return NULL;
    size_t digits = strspn(colon + 1, "0123456789");
    return digits > 0 && *text_skip_spaces(colon + 1 + digits) == '\0' ? colon : NULL;
}

static bool line_address(const Target *target, const char *text, const char *colon,
                         Address *address, Error *error) {
    char *path = strndup(text, colon - text);
    if (!path)
        return FAIL_OUT_OF_MEMORY(error);
    unsigned long long line = strtoull(colon + 1, NULL, 10);
    bool ok = find_line(target_debug_info(target), path, MIN(line, UINT32_MAX), address, error);
    free(path);
    return ok;
}

bool expression_address(const Target *target, const char *text, Address *address, Error *error) {
    const char *colon = find_line_colon(text);
    if (colon)
        return line_address(target, text_skip_spaces(text), colon, address, error);

    Value result;
    int64_t value = 0;
    bool ok = expression_use_in_frame(target, NULL, text, USE_ADDRESS, &result, error) &&
              value_read(target, &result, &value);
    if (ok)
        *address = (result.place == VALUE_COMPUTED ? result.address : 0) | (uint16_t)value;
    if (ok && value > UINT32_MAX)
        return FAIL(error, "0x%llx is too large for an address", (unsigned long long)value);
    return ok && expression_check_bank(target, *address, error);
}

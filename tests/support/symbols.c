#include "tests/support/symbols.h"

#include "base/file.h"
#include "machines/catalog.h"

enum { MAX_PROGRAM_SIZE = 1 << 21, MAX_EXPANSIONS = 16 };

void loaded_open(Loaded *loaded, const char *machine, const char *program_path) {
    Error error = {0};
    Buffer *bytes = &loaded->text;
    ck_assert(file_read(program_path, MAX_PROGRAM_SIZE, bytes, &error));
    ck_assert(program_decode(&loaded->program, program_path, bytes->bytes, bytes->size, &error));
    MachineConfig config = {.program = &loaded->program, .clock = {1992, 9, 1, 12, 0, 0}};
    loaded->machine = machine_create(machine_type_choose(machine, NULL, &error), &config, &error);
    ck_assert_msg(loaded->machine != NULL, "%s", error.message);
    loaded->request.machine = loaded->machine;
    loaded->request.program_path = program_path;
    loaded->info = debug_info_load(&loaded->request, &loaded->warnings, &error);
    ck_assert_msg(loaded->info != NULL, "%s", error.message);
}

void loaded_free(Loaded *loaded) {
    debug_info_free(loaded->info);
    machine_destroy(loaded->machine);
    program_free(&loaded->program);
    buffer_free(&loaded->warnings);
    buffer_free(&loaded->text);
    *loaded = (Loaded){0};
}

const char *loaded_symbols(Loaded *loaded) {
    size_t count;
    const Symbol *symbols = debug_info_symbols(loaded->info, &count);
    buffer_clear(&loaded->text);
    for (size_t i = 0; i < count; i++)
        if (!symbols[i].is_firmware)
            buffer_printf(&loaded->text, "%s%s %c %04x+%u", loaded->text.size ? ", " : "",
                          symbols[i].name, "RLDC"[symbols[i].kind],
                          address_offset(symbols[i].address), (unsigned)symbols[i].size);
    return buffer_text(&loaded->text);
}

const char *loaded_line_at(Loaded *loaded, Address address) {
    const SourceLine *line = debug_info_line_at(loaded->info, address);
    buffer_clear(&loaded->text);
    if (line)
        buffer_printf(&loaded->text, "%s:%u", debug_info_file(loaded->info, line->file)->name,
                      (unsigned)line->line);
    return buffer_text(&loaded->text);
}

const char *loaded_breakpoint(Loaded *loaded, const char *file, uint32_t line) {
    size_t index;
    Address addresses[MAX_EXPANSIONS];
    ck_assert_msg(debug_info_find_file(loaded->info, file, &index), "no file %s", file);
    size_t count = debug_info_line_addresses(loaded->info, index, &line, addresses, MAX_EXPANSIONS);
    buffer_clear(&loaded->text);
    buffer_printf(&loaded->text, "%u:", (unsigned)line);
    for (size_t i = 0; i < MIN(count, MAX_EXPANSIONS); i++)
        buffer_printf(&loaded->text, " %04x", address_offset(addresses[i]));
    return buffer_text(&loaded->text);
}

// The screen, the keyboard and the serial port.
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "debug/keys.h"
#include "debug/monitor/command.h"
#include "debug/screenshot.h"

bool command_screen(const Invocation *call) {
    const Machine *machine = target_machine(call->target);
    machine->type->screen_text(machine, call->output);
    return true;
}

bool command_screenshot(const Invocation *call) {
    const char *path = call->arguments[0];
    if (!file_check_below(target_launch(call->target)->root, path, call->error))
        return false;
    // The name alone keeps a slip from replacing the user's source or card with a picture.
    const Machine *machine = target_machine(call->target);
    if (strcasecmp(path_extension(path), ".png") != 0)
        return FAIL(call->error, "%s: a screenshot's name must end in .png", path);
    if (!screenshot_save(machine, path, call->error))
        return false;
    buffer_printf(call->output, "Saved the screen to %s.\n", path);
    return true;
}

bool command_keys(const Invocation *call) {
    if (call->arguments[0])
        return keys_type(call->target, call->arguments[0], call->error);
    buffer_append_text(call->output, "Key names: ");
    keys_append_names(target_machine(call->target)->type, call->output);
    buffer_append_byte(call->output, '\n');
    return true;
}

static bool unescape(const char *text, Buffer *bytes, Error *error) {
    static const char escapes[] = "nrt\\", meanings[] = "\n\r\t\\";
    for (const char *at = text; *at; at++) {
        if (*at != '\\') {
            buffer_append_byte(bytes, *at);
        } else if (at[1] && strchr(escapes, at[1])) {
            buffer_append_byte(bytes, meanings[strchr(escapes, *++at) - escapes]);
        } else if (at[1] == 'x' && hex_digit_value(at[2]) >= 0 && hex_digit_value(at[3]) >= 0) {
            buffer_append_byte(bytes, hex_digit_value(at[2]) * 16 + hex_digit_value(at[3]));
            at += 3;
        } else {
            return FAIL(error, "column %zu: unknown escape; use \\n, \\r, \\t, \\\\ or \\x1b",
                        text_column(text, at));
        }
    }
    return !bytes->failed || FAIL_OUT_OF_MEMORY(error);
}

bool command_serial(const Invocation *call) {
    Buffer bytes = {0};
    bool ok = unescape(call->arguments[0], &bytes, call->error) &&
              target_send_serial(call->target, bytes.bytes, bytes.size, call->error);
    buffer_free(&bytes);
    return ok;
}

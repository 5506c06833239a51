// What a user types. Input: an example, then lines. Each is tried as a monitor command, as an
// expression and as key text.
#include <string.h>

#include "base/text.h"
#include "debug/expression.h"
#include "debug/keys.h"
#include "debug/monitor.h"
#include "tests/fuzz/fuzz.h"

static void try_command(Target *target, const Client *client, const char *line) {
    Buffer output = {0}, printable = {0};
    Error error = {0};
    bool ok = monitor_run(target, client, line, &output, &error);
    fuzz_require(ok || error.message[0], "a command failed with no reason");
    text_append_printable(&printable, buffer_text(&output), output.size);
    fuzz_require(strcmp(buffer_text(&output), buffer_text(&printable)) == 0,
                 "a command printed what is not safe to show");
    buffer_free(&output);
    buffer_free(&printable);
}

static void try_text(const Target *target, const char *line) {
    KeyStrokes strokes = {0};
    Error error;
    int64_t value;
    Address address;
    expression_value(target, line, &value, &error);
    expression_address(target, line, &address, &error);
    bool ok = keys_parse(target_machine(target)->type, line, &strokes, &error);
    fuzz_require(ok || strokes.count == 0, "refused key text left strokes behind");
    keys_free(&strokes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FuzzInput input = {data, size};
    Buffer line = {0};
    Client client = {0};
    Target *target = fuzz_open_example(fuzz_byte(&input));
    target_attach(target, &client);
    while (fuzz_line(&input, &line)) {
        target_resume(target, &client, (RunRequest){.mode = RUN_LINE});
        fuzz_serve(target);
        target_interrupt(target);
        try_command(target, &client, buffer_text(&line));
        try_text(target, buffer_text(&line));
    }
    target_detach(target, &client);
    target_close(target);
    buffer_free(&line);
    return 0;
}

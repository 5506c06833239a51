#include "tests/support/nc_caller.h"

#include "base/file.h"
#include "debug/keys.h"

static void assemble(const char *code, Buffer *bytes) {
    Buffer source = {0};
    Error error;
    buffer_printf(&source, "include \"%s/examples/nc100-hello/nc100.inc\"\norg %d\n", SOURCE_DIR,
                  CALLER_ORIGIN);
    for (; *code; code++)
        buffer_append_byte(&source, *code == '|' ? '\n' : *code);
    buffer_append_text(&source, "\nret\n");
    const char *path = scratch_assemble("caller", buffer_text(&source));
    ck_assert_msg(file_read(path, ADDRESS_SPACE, bytes, &error), "%s", error.message);
    buffer_free(&source);
}

Machine *caller_start(const char *code) {
    return caller_start_with_settings(code, NULL, 0);
}

Machine *caller_start_with_settings(const char *code, const Setting *settings, size_t count) {
    Program program = {
        .name = "caller.bin", .has_origin = true, .origin = CALLER_ORIGIN, .load_at = true};
    Error error;
    if (code)
        assemble(code, &program.bytes);
    MachineConfig config = {.program = code ? &program : NULL, .clock = {1992, 9, 1, 12, 0, 0}};
    config.settings = settings;
    config.setting_count = count;
    Machine *machine = machine_create(&nc100_type, &config, &error);
    ck_assert_msg(machine != NULL, "%s", error.message);
    program_free(&program);
    return machine;
}

void caller_type(Machine *machine, const char *keys) {
    KeyStrokes strokes = {0};
    Error error;
    ck_assert_msg(keys_parse(machine->type, keys, &strokes, &error), "%s", error.message);
    for (size_t i = 0; i < strokes.count; i++)
        machine_apply(machine, key_event(strokes.items[i]));
    keys_free(&strokes);
}

NoticeKind caller_run(Machine *machine, unsigned ticks) {
    machine_run(machine, machine->cpu->clock + (uint64_t)ticks * NC_TICK, false);
    return machine->notice.kind;
}

void caller_finish(Machine *machine) {
    while (caller_run(machine, 3000) == NOTICE_MISUSE) {
    }
    ck_assert_int_eq(machine->notice.kind, NOTICE_EXIT);
}

Machine *caller_complete(const char *code, const char *keys) {
    Machine *machine = caller_start(code);
    caller_type(machine, keys);
    ck_assert_int_eq(caller_run(machine, 3000), NOTICE_EXIT);
    return machine;
}

Machine *caller_complete_despite_misuse(const char *code, const char *keys) {
    Machine *machine = caller_start(code);
    caller_type(machine, keys);
    caller_finish(machine);
    return machine;
}

void caller_assert_screen(const Machine *machine, const char *expected) {
    Buffer text = {0};
    machine->type->screen_text(machine, &text);
    while (text.size > 0 && text.bytes[text.size - 1] == '\n')
        buffer_truncate(&text, text.size - 1);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
}

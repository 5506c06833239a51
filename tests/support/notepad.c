#include "tests/support/notepad.h"

#include "base/file.h"

static const char prologue[] = " jp boot\n"
                               " ds 0x38-$\n jp %s\n"
                               " ds 0x66-$\n jp %s\n"
                               "keep: ld (hl),a\n inc hl\n ret\n"
                               "boot: ld a,0x41\n out (0x11),a\n inc a\n out (0x12),a\n"
                               " inc a\n out (0x13),a\n ld a,0xf0\n out (0),a\n"
                               " ld sp,0xe000\n ld hl,0x8000\n im 1\n"
                               "%s\n di\n halt\n ds 0x4000-$\n";

static void collect(void *context, Channel channel, uint8_t byte) {
    Notepad *notepad = context;
    buffer_append_byte(&notepad->output[channel], byte);
}

void notepad_start(Notepad *notepad, const char *code, const Program *card) {
    notepad_start_as(notepad, &nc100_type, code, card);
}

void notepad_start_as(Notepad *notepad, const MachineType *type, const char *code,
                      const Program *card) {
    Error error;
    Program rom = {.name = "rom.bin"};
    *notepad = (Notepad){0};
    buffer_printf(&notepad->text, prologue, strstr(code, "irq:") ? "irq" : "0",
                  strstr(code, "nmi:") ? "nmi" : "0", code);
    const char *path = scratch_assemble("rom", buffer_text(&notepad->text));
    ck_assert(file_read(path, NC_PAGE_SIZE, &rom.bytes, &error));
    MachineConfig config = {.program = card, .rom = &rom, .clock = {1992, 12, 31, 23, 59, 58}};
    notepad->machine = machine_create(type, &config, &error);
    ck_assert_msg(notepad->machine, "%s", error.message);
    notepad->machine->output = collect;
    notepad->machine->output_context = notepad;
    program_free(&rom);
}

void notepad_free(Notepad *notepad) {
    machine_destroy(notepad->machine);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        buffer_free(&notepad->output[channel]);
    buffer_free(&notepad->text);
}

void notepad_run(Notepad *notepad, uint64_t duration) {
    machine_run(notepad->machine, notepad->machine->cpu->clock + duration, false);
}

const char *notepad_results(Notepad *notepad, unsigned count) {
    buffer_clear(&notepad->text);
    for (unsigned i = 0; i < count; i++)
        buffer_printf(&notepad->text, "%s%02x", i ? " " : "",
                      nc_ram(notepad->machine)[NOTEPAD_RESULTS + i]);
    return buffer_text(&notepad->text);
}

const char *notepad_screen(Notepad *notepad) {
    buffer_clear(&notepad->text);
    notepad->machine->type->screen_text(notepad->machine, &notepad->text);
    return buffer_text(&notepad->text);
}

static void append_field(void *context, const char *device, const char *name, const char *value) {
    buffer_printf(context, "%s.%s=%s\n", device, name, value);
}

const char *notepad_devices(Notepad *notepad) {
    DeviceReport report = {.field = append_field, .context = &notepad->text};
    buffer_clear(&notepad->text);
    notepad->machine->type->report_devices(notepad->machine, &report);
    return buffer_text(&notepad->text);
}

void notepad_key(Notepad *notepad, uint16_t key, uint8_t modifiers, KeyAction action) {
    machine_apply(notepad->machine, key_event((KeyStroke){key, modifiers, action}));
}

void notepad_send(Notepad *notepad, const char *bytes) {
    for (; *bytes; bytes++)
        machine_apply(notepad->machine, (Event){EVENT_SERIAL, 0, (uint8_t)*bytes});
}

void notepad_control(Notepad *notepad, const char *name, const char *choice) {
    Event event = {EVENT_CONTROL, 0, 0};
    while (strcmp(notepad->machine->type->controls[event.where].name, name) != 0)
        ck_assert_uint_lt(++event.where, notepad->machine->type->control_count);
    const char *const *choices = notepad->machine->type->controls[event.where].choices;
    while (choice && strcmp(choices[event.value], choice) != 0)
        ck_assert_ptr_nonnull(choices[++event.value]);
    machine_apply(notepad->machine, event);
}

Program notepad_card(size_t size) {
    static const char header[] = "NC100PRG\0\0\0\0\0\0\0\0\xC3\x20\xC2";
    Program card = {.name = "card.bin"};
    ck_assert_ptr_nonnull(buffer_extend(&card.bytes, size));
    memcpy(card.bytes.bytes + 0x200, header, sizeof header);
    return card;
}

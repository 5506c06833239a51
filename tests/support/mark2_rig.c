#include "tests/support/mark2_rig.h"

#include "base/file.h"

static const char frame[] = " jp boot\n ds 0x38-$\n jp %s\n ds 0x100-$\n org %s\n"
                            "keep: ld (hl),a\n inc hl\n ret\n"
                            "boot: ld sp,0x3f00\n ld hl,0x3000\n im 1\n"
                            "%s\n di\n halt\n";

Setting *rig_set(Rig *rig, const char *flag, const char *value) {
    ck_assert_uint_lt(rig->config.setting_count, RIG_MAX_SETTINGS);
    Setting *setting = &rig->settings[rig->config.setting_count++];
    *setting = (Setting){.flag = flag, .value = value};
    rig->config.settings = rig->settings;
    return setting;
}

void rig_give_program(Rig *rig, const char *name, const void *bytes, size_t size) {
    ck_assert(program_decode(&rig->program, name, bytes, size, &rig->error));
    rig->config.program = &rig->program;
}

void rig_give_bios(Rig *rig, const char *code) {
    const Setting *revision = config_setting(&rig->config, "revision");
    bool banked = revision && strcmp(revision->value, "2011") == 0;
    buffer_clear(&rig->text);
    buffer_printf(&rig->text, frame, strstr(code, "irq:") ? "irq" : "0",
                  banked ? "0x100" : "0x8000", code);
    rig->rom.name = scratch_assemble("bios", buffer_text(&rig->text));
    ck_assert(file_read(rig->rom.name, ADDRESS_SPACE, &rig->rom.bytes, &rig->error));
    rig->config.rom = &rig->rom;
}

static void collect(void *context, Channel channel, uint8_t byte) {
    Buffer *channels = context;
    buffer_append_byte(&channels[channel], byte);
}

bool rig_create(Rig *rig) {
    rig->config.clock = (DateTime){2010, 3, 22, 12, 0, 0};
    rig->machine = machine_create(&mark2_type, &rig->config, &rig->error);
    if (!rig->machine)
        return false;
    rig->machine->output = collect;
    rig->machine->output_context = rig->output;
    return true;
}

void rig_start(Rig *rig, const char *code) {
    rig_give_bios(rig, code);
    ck_assert_msg(rig_create(rig), "%s", rig->error.message);
}

void rig_free(Rig *rig) {
    machine_destroy(rig->machine);
    program_free(&rig->rom);
    program_free(&rig->program);
    for (size_t i = 0; i < rig->config.setting_count; i++)
        buffer_free(&rig->settings[i].contents);
    for (size_t i = 0; i < COUNT_OF(rig->output); i++)
        buffer_free(&rig->output[i]);
    buffer_free(&rig->text);
    *rig = (Rig){0};
}

void rig_run(Rig *rig, uint64_t duration) {
    machine_run(rig->machine, rig->machine->cpu->clock + duration, false);
}

const char *rig_results(Rig *rig, unsigned count) {
    buffer_clear(&rig->text);
    for (Address at = RIG_RESULTS; at < RIG_RESULTS + count; at++)
        buffer_printf(&rig->text, " %02x", machine_peek(rig->machine, at));
    return buffer_text(&rig->text) + 1;
}

const char *rig_screen(Rig *rig) {
    buffer_clear(&rig->text);
    mark2_type.screen_text(rig->machine, &rig->text);
    return buffer_text(&rig->text);
}

void rig_send(Rig *rig, EventKind kind, const void *bytes, size_t size) {
    for (const uint8_t *byte = bytes; size-- > 0; byte++)
        machine_apply(rig->machine, kind == EVENT_KEY ? key_event((KeyStroke){.key = *byte})
                                                      : (Event){kind, 0, *byte});
}

void rig_control(Rig *rig, const char *name, const char *choice) {
    for (uint32_t i = 0; i < mark2_type.control_count; i++) {
        const Control *control = &mark2_type.controls[i];
        for (uint32_t n = 0; strcmp(control->name, name) == 0 && control->choices[n]; n++) {
            if (strcmp(control->choices[n], choice) == 0) {
                machine_apply(rig->machine, (Event){EVENT_CONTROL, i, n});
                return;
            }
        }
    }
    ck_abort_msg("there is no control %s %s", name, choice);
}

#include "debug/recording/events.h"

#include <string.h>

enum { MODIFIER_COUNT = 8 };

// These letters are part of the format.
static const char kind_codes[] = {
    [EVENT_KEY] = 'K',          [EVENT_SERIAL] = 'S',  [EVENT_SET_MEMORY] = 'M',
    [EVENT_SET_REGISTER] = 'R', [EVENT_PORT_IN] = 'I', [EVENT_PORT_OUT] = 'O',
    [EVENT_CONTROL] = 'C',      [EVENT_RESET] = 'X',   [EVENT_AUXILIARY] = 'A',
};
static const char action_codes[] = {
    [KEY_TAP] = 'T', [KEY_DOWN] = 'D', [KEY_UP] = 'U', [KEY_PAUSE] = 'P'};

static size_t get_code(FieldReader *reader, const char *codes, size_t count, const char *what) {
    const char *found = memchr(codes, (int)field_get(reader, U8), count);
    return field_require(reader, found != NULL, what) ? (size_t)(found - codes) : 0;
}

static void put_key(Buffer *out, const MachineType *type, Event event) {
    KeyStroke stroke = {event.where, (uint8_t)event.value, event.value >> 8};
    bool is_named = stroke.action != KEY_PAUSE && stroke.key >= KEY_NAMED;
    field_put(out, U8, (uint8_t)action_codes[stroke.action]);
    field_put_text(out, is_named ? type->keys[stroke.key - KEY_NAMED].name : "");
    field_put(out, U16, is_named ? 0 : stroke.key);
    for (size_t i = 0; i < MIN(type->key_count, MODIFIER_COUNT); i++)
        if (stroke.modifiers >> i & 1)
            field_put_text(out, type->keys[i].name);
    field_put_text(out, "");
}

static size_t find_key(FieldReader *reader, const MachineType *type, const char *name,
                       size_t limit) {
    for (size_t i = 0; i < MIN(type->key_count, limit); i++)
        if (strcmp(type->keys[i].name, name) == 0)
            return i;
    field_require(reader, false, "a key's name");
    return 0;
}

static Event get_key(FieldReader *reader, const MachineType *type) {
    KeyStroke stroke = {.action =
                            get_code(reader, action_codes, sizeof action_codes, "a key's action")};
    const char *name = field_get_text(reader);
    stroke.key = field_get(reader, U16);
    field_require(reader, stroke.action == KEY_PAUSE || stroke.key < KEY_NAMED, "a character");
    if (*name)
        stroke.key = KEY_NAMED + find_key(reader, type, name, SIZE_MAX);
    while (*(name = field_get_text(reader)))
        stroke.modifiers |= 1U << find_key(reader, type, name, MODIFIER_COUNT);
    return key_event(stroke);
}

// A button has one choice, with an empty name. NULL past the last.
static const char *choice_name(const Control *control, size_t choice) {
    if (choice == 0 && !control->choices[0])
        return "";
    return choice < COUNT_OF(control->choices) ? control->choices[choice] : NULL;
}

static Event get_control(FieldReader *reader, const MachineType *type) {
    const char *name = field_get_text(reader);
    const char *chosen = field_get_text(reader);
    const char *offered;
    for (uint32_t i = 0; i < type->control_count; i++)
        for (uint32_t choice = 0; (offered = choice_name(&type->controls[i], choice)); choice++)
            if (strcmp(type->controls[i].name, name) == 0 && strcmp(offered, chosen) == 0)
                return (Event){EVENT_CONTROL, i, choice};
    field_require(reader, false, "a control's name");
    return (Event){0};
}

const Register *event_get_register(FieldReader *reader, const MachineType *type) {
    const Register *reg = cpu_find_register(type->cpu, field_get_text(reader));
    return field_require(reader, reg != NULL, "a register's name") ? reg : NULL;
}

void event_put(Buffer *out, const MachineType *type, Event event) {
    field_put(out, U8, (uint8_t)kind_codes[event.kind]);
    if (event.kind == EVENT_KEY) {
        put_key(out, type, event);
    } else if (event.kind == EVENT_CONTROL) {
        const char *choice = choice_name(&type->controls[event.where], event.value);
        field_put_text(out, type->controls[event.where].name);
        field_put_text(out, choice ? choice : "");
    } else if (event.kind == EVENT_SET_REGISTER) {
        field_put_text(out, type->cpu->registers[event.where].name);
        field_put(out, U16, event.value);
    } else {
        field_put(out, U32, event.where);
        field_put(out, U8, event.value);
    }
}

Event event_get(FieldReader *reader, const MachineType *type) {
    Event event = {.kind = get_code(reader, kind_codes, sizeof kind_codes, "an event's kind")};
    if (event.kind == EVENT_KEY)
        return get_key(reader, type);
    if (event.kind == EVENT_CONTROL)
        return get_control(reader, type);
    if (event.kind == EVENT_SET_REGISTER) {
        const Register *reg = event_get_register(reader, type);
        event.where = reg ? (uint32_t)(reg - type->cpu->registers) : 0;
        event.value = field_get(reader, U16);
        return event;
    }
    event.where = field_get(reader, U32);
    event.value = field_get(reader, U8);
    field_require(reader, address_bank(event.where) < type->bank_limit, "an address");
    return event;
}

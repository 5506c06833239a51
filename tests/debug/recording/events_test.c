#include "debug/recording/events.h"
#include "machines/catalog.h"
#include "tests/support/test.h"

static void check_round_trip(const MachineType *type, Event event) {
    Buffer bytes = {0};
    Error error;
    event_put(&bytes, type, event);
    FieldReader reader = {.bytes = bytes.bytes, .size = bytes.size, .error = &error};
    Event read = event_get(&reader, type);
    ck_assert_msg(!reader.failed, "%s: %s", type->name, error.message);
    ck_assert_uint_eq(reader.offset, bytes.size);
    ck_assert_int_eq(read.kind, event.kind);
    ck_assert_uint_eq(read.where, event.where);
    ck_assert_uint_eq(read.value, event.value);
    for (size_t size = 0; size < bytes.size; size++) {
        reader = (FieldReader){.bytes = bytes.bytes, .size = size, .error = &error};
        event_get(&reader, type);
        ck_assert(reader.failed);
    }
    buffer_free(&bytes);
}

static void check_named_events(const MachineType *type) {
    for (uint32_t i = 0; i < type->key_count; i++) {
        uint8_t modifiers = type->keys[i].is_modifier ? 1U << i : 0;
        check_round_trip(type, key_event((KeyStroke){KEY_NAMED + i, 0, KEY_DOWN}));
        check_round_trip(type, key_event((KeyStroke){'a', modifiers, KEY_TAP}));
    }
    for (uint32_t i = 0; i < type->cpu->register_count; i++)
        check_round_trip(type, (Event){EVENT_SET_REGISTER, i, 0x1234});
    for (uint32_t i = 0; i < type->control_count; i++)
        for (uint32_t choice = 0; choice == 0 || type->controls[i].choices[choice]; choice++)
            check_round_trip(type, (Event){EVENT_CONTROL, i, choice});
}

START_TEST(every_event_of_every_machine_comes_back) {
    const MachineType *type;
    for (size_t i = 0; (type = machine_type_at(i)); i++) {
        check_named_events(type);
        check_round_trip(type, key_event((KeyStroke){1000, 0, KEY_PAUSE}));
        check_round_trip(type,
                         (Event){EVENT_SET_MEMORY, address_in_bank(type->bank_limit - 1, 7), 9});
        check_round_trip(type, (Event){EVENT_SERIAL, 0, 0xFF});
        check_round_trip(type, (Event){EVENT_AUXILIARY, 0, 0x80});
        check_round_trip(type, (Event){EVENT_PORT_IN, 0xFFFE, 0});
        check_round_trip(type, (Event){EVENT_PORT_OUT, 0x10, 0x42});
        check_round_trip(type, (Event){EVENT_RESET, 0, 0});
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_event_of_every_machine_comes_back);
}

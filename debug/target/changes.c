// Everything by which the outside changes the machine.
#include <string.h>

#include "debug/target/state.h"

enum { MAX_KEY_BACKLOG = 1 << 20, MAX_SERIAL_BACKLOG = 16 << 20 };

// In a run backwards the machine is wherever the search has it, which is no place for a change.
static void end_reversing(Target *target) {
    if (target_is_reversing(target))
        target_interrupt(target);
}

static uint8_t apply(Target *target, Event event) {
    end_reversing(target);
    uint8_t result = timeline_apply(&target->timeline, event);
    target_wake(target);
    return result;
}

bool target_write_memory(Target *target, Address start, const uint8_t *bytes, size_t size,
                         Error *error) {
    if (size > ADDRESS_SPACE)
        return FAIL(error, "%zu bytes is more than the whole address space", size);
    for (size_t i = 0; i < size; i++) {
        Address address = address_add(start, (int)i);
        if (!machine_can_apply(target->machine, (Event){EVENT_SET_MEMORY, address, 0}))
            return FAIL(error, "there is no memory at 0x%04x", address_offset(address));
    }
    for (size_t i = 0; i < size; i++)
        apply(target, (Event){EVENT_SET_MEMORY, address_add(start, (int)i), bytes[i]});
    return true;
}

void target_set_register(Target *target, const Register *reg, uint16_t value) {
    const Machine *machine = target->machine;
    if (cpu_get(machine->cpu, reg) != value)
        apply(target, (Event){EVENT_SET_REGISTER, reg - machine->type->cpu->registers, value});
}

uint8_t target_port_in(Target *target, uint16_t port) {
    return apply(target, (Event){EVENT_PORT_IN, port, 0});
}

void target_port_out(Target *target, uint16_t port, uint8_t value) {
    apply(target, (Event){EVENT_PORT_OUT, port, value});
}

void target_set_control(Target *target, size_t control, unsigned choice) {
    apply(target, (Event){EVENT_CONTROL, control, choice});
}

void target_reset(Target *target) {
    apply(target, (Event){.kind = EVENT_RESET});
    target->news.restarted = !target->running;
    if (target->running)
        target->run = (Run){.start_clock = target->run.start_clock};
    else
        target->stop = (Stop){.reason = STOP_ENTRY};
}

static Event key_from_backlog(const uint8_t *bytes) {
    KeyStroke stroke;
    memcpy(&stroke, bytes, sizeof stroke);
    return key_event(stroke);
}

static Event serial_from_backlog(const uint8_t *bytes) {
    return (Event){EVENT_SERIAL, 0, *bytes};
}

static void feed(Target *target, Buffer *backlog, size_t item_size,
                 Event (*to_event)(const uint8_t *)) {
    size_t taken = 0;
    for (; taken < backlog->size; taken += item_size) {
        Event event = to_event(backlog->bytes + taken);
        if (!machine_can_apply(target->machine, event))
            break;
        timeline_apply(&target->timeline, event);
    }
    buffer_drop_front(backlog, taken);
}

// What was waiting when the target went into the past goes on waiting for the present.
void target_feed_input(Target *target) {
    if (timeline_is_in_past(&target->timeline))
        return;
    feed(target, &target->key_backlog, sizeof(KeyStroke), key_from_backlog);
    feed(target, &target->serial_backlog, 1, serial_from_backlog);
}

static bool hold(Buffer *backlog, const void *bytes, size_t size, size_t limit, Error *error) {
    if (size > limit - backlog->size)
        return FAIL(error, "too much input is waiting; let the machine run and read some");
    buffer_append(backlog, bytes, size);
    bool failed = backlog->failed;
    backlog->failed = false;
    return !failed || FAIL_OUT_OF_MEMORY(error);
}

bool target_send_keys(Target *target, const KeyStroke *strokes, size_t count, Error *error) {
    if (!hold(&target->key_backlog, strokes, count * sizeof *strokes,
              MAX_KEY_BACKLOG * sizeof *strokes, error))
        return false;
    end_reversing(target);
    timeline_drop_future(&target->timeline);
    target_feed_input(target);
    return true;
}

bool target_send_serial(Target *target, const uint8_t *bytes, size_t size, Error *error) {
    if (!hold(&target->serial_backlog, bytes, size, MAX_SERIAL_BACKLOG, error))
        return false;
    if (!target_is_reversing(target))
        target_feed_input(target);
    return true;
}

void target_send_auxiliary(Target *target, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        apply(target, (Event){EVENT_AUXILIARY, 0, bytes[i]});
}

size_t target_serial_backlog(const Target *target) {
    return target->serial_backlog.size;
}

bool target_is_starved_of_keys(const Target *target) {
    return !timeline_is_in_past(&target->timeline) && target->machine->core->wants_key &&
           !machine_keys_pending(target->machine) && target->key_backlog.size == 0;
}

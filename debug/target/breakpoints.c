// The breakpoint table, its marks on the bus, and deciding which breakpoints fire.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "debug/target/state.h"

enum { PORT_ACCESSES = ACCESS_PORT_IN | ACCESS_PORT_OUT, PORT_COUNT = 0x100 };

static void release(const Breakpoint *breakpoint) {
    if (breakpoint->condition.release)
        breakpoint->condition.release(breakpoint->condition.context);
}

// Memory is watched through every window that shows its bank. Code belongs to one address.
static uint32_t period_of(const Machine *machine, const Breakpoint *breakpoint) {
    Bank bank;
    int number = address_bank(breakpoint->address);
    if (breakpoint->accesses & PORT_ACCESSES)
        return PORT_COUNT;
    if (breakpoint->accesses & ACCESS_EXECUTE || number == NO_BANK ||
        number >= machine->type->bank_limit || !machine->type->bank(machine, number, &bank))
        return ADDRESS_SPACE;
    return bank.size;
}

static bool make_room(BreakpointTable *table, const Breakpoint *breakpoint, Error *error) {
    if (breakpoint->length == 0 || breakpoint->length > ADDRESS_SPACE)
        return FAIL(error, "a breakpoint covers from 1 to 65536 bytes, not %u", breakpoint->length);
    if (table->count == MAX_BREAKPOINTS || table->last_id == INT32_MAX)
        return FAIL(error, "the limit is %d breakpoints; remove some", MAX_BREAKPOINTS);
    return array_reserve(&table->items, &table->capacity, table->count + 1, sizeof *table->items) ||
           FAIL_OUT_OF_MEMORY(error);
}

int breakpoint_add(Target *target, Breakpoint breakpoint, Error *error) {
    BreakpointTable *table = &target->breakpoints;
    if (!make_room(table, &breakpoint, error)) {
        release(&breakpoint);
        return 0;
    }
    breakpoint.id = ++table->last_id;
    table->items[table->count++] =
        (PlacedBreakpoint){.public = breakpoint, .period = period_of(target->machine, &breakpoint)};
    table->marks_are_stale = true;
    return breakpoint.id;
}

static void remove_at(BreakpointTable *table, size_t index) {
    release(&table->items[index].public);
    table->count--;
    memmove(table->items + index, table->items + index + 1,
            (table->count - index) * sizeof *table->items);
    table->marks_are_stale = true;
}

static size_t index_of(const BreakpointTable *table, int id) {
    size_t index = 0;
    while (index < table->count && table->items[index].public.id != id)
        index++;
    return index;
}

bool breakpoint_remove(Target *target, int id) {
    size_t index = index_of(&target->breakpoints, id);
    if (index == target->breakpoints.count)
        return false;
    remove_at(&target->breakpoints, index);
    return true;
}

const Breakpoint *breakpoint_at(const Target *target, size_t index) {
    return index < target->breakpoints.count ? &target->breakpoints.items[index].public : NULL;
}

const Breakpoint *breakpoint_find(const Target *target, int id) {
    return breakpoint_at(target, index_of(&target->breakpoints, id));
}

void breakpoints_remove_owned(Target *target, const Client *owner) {
    BreakpointTable *table = &target->breakpoints;
    for (size_t index = table->count; index-- > 0;)
        if (table->items[index].public.owner == owner)
            remove_at(table, index);
}

void breakpoints_free(Target *target) {
    BreakpointTable *table = &target->breakpoints;
    while (table->count > 0)
        remove_at(table, table->count - 1);
    free(table->items);
}

void breakpoints_refresh_marks(Target *target) {
    BreakpointTable *table = &target->breakpoints;
    Bus *bus = &target->machine->bus;
    bool mark_unmapped = target->catches & 1U << STOP_UNMAPPED;
    if (!table->marks_are_stale && bus->marks_unmapped == mark_unmapped)
        return;
    table->marks_are_stale = false;
    bus_clear_marks(bus, mark_unmapped);
    machine_mark_guards(target->machine);
    if (!table->is_private)
        annotations_mark(target);
    for (size_t i = 0; i < table->count; i++) {
        const Breakpoint *breakpoint = &table->items[i].public;
        for (uint32_t copy = 0; copy < ADDRESS_SPACE; copy += table->items[i].period)
            bus_mark(bus, address_offset(breakpoint->address) + copy,
                     MIN(breakpoint->length, table->items[i].period), breakpoint->accesses);
    }
}

static bool reach(Target *target, Access access, uint16_t address, uint8_t value) {
    BreakpointTable *table = &target->breakpoints;
    int mapped = address_bank(bus_locate(&target->machine->bus, address));
    for (size_t i = 0; i < table->count; i++) {
        PlacedBreakpoint *placed = &table->items[i];
        const Breakpoint *breakpoint = &placed->public;
        uint32_t distance = (address - breakpoint->address) & (placed->period - 1);
        if (distance >= breakpoint->length || !(breakpoint->accesses & access))
            continue;
        int bank = address_bank(breakpoint->address);
        if (placed->reached || (bank != NO_BANK && bank != mapped && !(access & PORT_ACCESSES)))
            continue;
        placed->reached = access;
        placed->value = value;
        placed->reached_at =
            access & PORT_ACCESSES ? address : address_offset(breakpoint->address) + distance;
        table->any_reached = true;
    }
    return table->any_reached;
}

bool breakpoints_observe(void *context, Access access, uint16_t address, uint8_t value) {
    Target *target = context;
    if (!target->machine_is_running)
        return false;
    if (target->step && access & PORT_ACCESSES) {
        target->step->port_access = access;
        target->step->port = address;
        target->step->port_value = value;
    }
    if (access != ACCESS_ROM_WRITE)
        return reach(target, access, address, value);
    if (!(target->catches & 1U << STOP_ROM_WRITE) || target_is_reversing(target) ||
        target->breakpoints.is_private)
        return false;
    if (!target->wrote_rom)
        target->rom_write_address = address;
    return target->wrote_rom = true;
}

void breakpoints_reach_pc(Target *target) {
    reach(target, ACCESS_EXECUTE, target->machine->cpu->pc, 0);
}

static void describe_first(Stop *stop, const PlacedBreakpoint *placed) {
    *stop =
        (Stop){.reason = STOP_BREAKPOINT, .access = placed->reached, .address = placed->reached_at};
    if (placed->reached & PORT_ACCESSES)
        snprintf(stop->text, sizeof stop->text, "the program %s 0x%02x %s port 0x%02x",
                 placed->reached == ACCESS_PORT_IN ? "read" : "wrote", placed->value,
                 placed->reached == ACCESS_PORT_IN ? "from" : "to",
                 placed->reached_at % PORT_COUNT);
}

bool breakpoints_judge(Target *target, Stop *stop) {
    BreakpointTable *table = &target->breakpoints;
    size_t fired = 0;
    if (!table->any_reached)
        return false;
    table->any_reached = false;
    for (size_t i = 0; i < table->count; i++) {
        PlacedBreakpoint *placed = &table->items[i];
        if (!placed->reached)
            continue;
        const Condition *condition = &placed->public.condition;
        if (!condition->holds ||
            condition->holds(condition->context, target, &target->news.output[CHANNEL_LOG])) {
            placed->public.hits += !target_is_reversing(target);
            if (fired == 0)
                describe_first(stop, placed);
            if (fired < MAX_STOP_BREAKPOINTS)
                stop->breakpoints[fired++] = placed->public.id;
            stop->breakpoint_count = fired;
        }
        placed->reached = 0;
    }
    return fired > 0;
}

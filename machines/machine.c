#include "machines/machine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OPEN_BUS = 0xFF, WAIT_POLLS_PER_SECOND = 100 };

static uint8_t board_in(void *board, uint16_t port) {
    Machine *machine = board;
    return machine->type->in(machine, port);
}

static void board_out(void *board, uint16_t port, uint8_t value) {
    Machine *machine = board;
    machine->type->out(machine, port, value);
}

static void board_check(void *board, Access access, uint16_t address, uint8_t value) {
    Machine *machine = board;
    machine->type->check_access(machine, access, address, value);
}

void machine_mark_guards(Machine *machine) {
    if (machine->type->mark_guards)
        machine->type->mark_guards(machine);
}

static void service_if_due(Machine *machine) {
    if (machine->cpu->clock >= machine->core->deadline)
        machine->core->deadline = machine->type->service(machine);
}

Machine *machine_create(const MachineType *type, const MachineConfig *config, Error *error) {
    Machine *machine = calloc(1, sizeof *machine);
    if (!machine) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    machine->type = type;
    machine->config = *config;
    const Setting *strict = config_setting(config, STRICT_FLAG);
    machine->config.strict |= strict && strcmp(strict->value, "true") == 0;
    bus_init(&machine->bus, OPEN_BUS);
    machine->bus.board = machine;
    machine->bus.in = board_in;
    machine->bus.out = board_out;
    machine->bus.check = type->check_access ? board_check : NULL;
    machine->core = machine_add_region(machine, sizeof *machine->core);
    if (!(machine->core ? type->create(machine, &machine->config, error)
                        : FAIL_OUT_OF_MEMORY(error))) {
        machine_destroy(machine);
        return NULL;
    }
    type->map_memory(machine);
    machine_mark_guards(machine);
    service_if_due(machine);
    return machine;
}

void machine_destroy(Machine *machine) {
    if (!machine)
        return;
    for (size_t i = 0; i < machine->region_count; i++)
        free(machine->regions[i].bytes);
    free(machine);
}

void *machine_add_region(Machine *machine, size_t size) {
    uint8_t *bytes = machine->region_count < MAX_REGIONS ? calloc(1, size) : NULL;
    if (bytes)
        machine->regions[machine->region_count++] = (Region){bytes, size};
    return bytes;
}

static bool run_is_over(const Machine *machine, uint64_t limit) {
    return machine->cpu->clock >= limit || machine->bus.interrupted ||
           machine->notice.kind != NOTICE_NONE ||
           machine->cpu->stack.depth < machine->bus.yield_depth;
}

static bool run(Machine *machine, uint64_t limit, bool pass_mark) {
    Cpu *cpu = machine->cpu;
    machine->notice.kind = NOTICE_NONE;
    machine->bus.interrupted = false;
    while (!run_is_over(machine, limit)) {
        // A deadline that is already past must still let one instruction run.
        uint64_t until = MIN(limit, MAX(machine->core->deadline, cpu->clock + 1));
        if (machine->core->cpu_held) {
            cpu->clock = until;
            service_if_due(machine);
            continue;
        }
        uint64_t start = cpu->clock;
        bool was_halted = cpu->halted;
        machine->bus.yield = false;
        CpuExit exit = machine->type->cpu->run(cpu, &machine->bus, until, pass_mark);
        if (cpu->clock != start)
            cpu->waiting = false;
        if (exit == CPU_EXIT_MARK)
            return true;
        if (exit == CPU_EXIT_TRAP)
            machine->type->trap(machine, cpu->pc - 1);
        service_if_due(machine);
        if (!was_halted && machine_is_stuck(machine))
            break;
        pass_mark = false;
    }
    return false;
}

bool machine_run(Machine *machine, uint64_t limit, bool pass_mark) {
    if (!machine->speaker.is_wanted)
        return run(machine, limit, pass_mark);
    speaker_start(machine);
    bool is_marked = run(machine, limit, pass_mark);
    speaker_stop(machine);
    return is_marked;
}

void machine_reschedule(Machine *machine) {
    machine->core->deadline = 0;
    machine->bus.yield = true;
}

void machine_wait(Machine *machine, uint16_t resume) {
    Cpu *cpu = machine->cpu;
    uint64_t next_poll = cpu->clock + machine->core->hz / WAIT_POLLS_PER_SECOND;
    cpu->clock = MAX(cpu->clock, MIN(next_poll, machine->core->deadline));
    cpu->pc = resume;
    cpu->waiting = true;
}

bool machine_is_stuck(const Machine *machine) {
    return machine->cpu->halted && !machine->core->cpu_held && !machine->core->sending &&
           !machine->type->cpu->can_wake(machine->cpu, machine->core->deadline != NEVER);
}

void machine_emit(Machine *machine, Channel channel, uint8_t byte) {
    if (machine->output)
        machine->output(machine->output_context, channel, byte);
}

void machine_log(Machine *machine, const char *format, ...) {
    Buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    buffer_append_byte(&line, '\n');
    for (size_t i = 0; i < line.size; i++)
        machine_emit(machine, CHANNEL_LOG, line.bytes[i]);
    buffer_free(&line);
}

void machine_notify(Machine *machine, NoticeKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(machine->notice.text, sizeof machine->notice.text, format, arguments);
    va_end(arguments);
    machine->notice.kind = kind;
    machine->bus.yield = true;
}

// The byte behind an address, in ROM too, or NULL if there is none.
static uint8_t *find_byte(const Machine *machine, Address address) {
    int number = address_bank(address);
    Bank bank;
    if (number == NO_BANK)
        number = address_bank(bus_locate(&machine->bus, address_offset(address)));
    if (number < 0 || number >= machine->type->bank_limit ||
        !machine->type->bank(machine, number, &bank))
        return NULL;
    return bank.bytes + address_offset(address) % bank.size;
}

uint8_t machine_peek(const Machine *machine, Address address) {
    if (address_bank(address) == NO_BANK)
        return bus_peek(&machine->bus, address_offset(address));
    const uint8_t *byte = find_byte(machine, address);
    return byte ? *byte : machine->bus.open_bus[0];
}

bool machine_can_apply(const Machine *machine, Event event) {
    switch (event.kind) {
    case EVENT_KEY:
        return machine->core->input.key_count < KEY_QUEUE_CAPACITY;
    case EVENT_SERIAL:
        return machine->core->input.serial_count < SERIAL_QUEUE_CAPACITY;
    case EVENT_SET_MEMORY:
        return find_byte(machine, event.where) != NULL;
    case EVENT_SET_REGISTER:
        return event.where < machine->type->cpu->register_count;
    case EVENT_CONTROL:
        return event.where < machine->type->control_count;
    case EVENT_AUXILIARY:
        return machine->type->receive_auxiliary != NULL;
    case EVENT_PORT_IN:
    case EVENT_PORT_OUT:
    case EVENT_RESET:
        return true;
    }
    return false;
}

static void set_register(Machine *machine, const Register *reg, uint16_t value) {
    Cpu *cpu = machine->cpu;
    uint16_t old_pc = cpu->pc;
    cpu_set(cpu, reg, value);
    if (cpu->pc != old_pc)
        cpu->halted = cpu->waiting = false;
}

uint8_t machine_apply(Machine *machine, Event event) {
    InputQueues *input = &machine->core->input;
    uint8_t result = 0;
    if (!machine_can_apply(machine, event))
        return 0;
    switch (event.kind) {
    case EVENT_KEY:
        input->keys[(input->first_key + input->key_count++) % KEY_QUEUE_CAPACITY] =
            (KeyStroke){event.where, event.value & 0xFF, event.value >> 8};
        break;
    case EVENT_SERIAL:
        input->serial[(input->first_serial + input->serial_count++) % SERIAL_QUEUE_CAPACITY] =
            event.value;
        break;
    case EVENT_SET_MEMORY:
        *find_byte(machine, event.where) = event.value;
        break;
    case EVENT_SET_REGISTER:
        set_register(machine, &machine->type->cpu->registers[event.where], event.value);
        break;
    case EVENT_PORT_IN:
        result = machine->type->in(machine, event.where);
        break;
    case EVENT_PORT_OUT:
        machine->type->out(machine, event.where, event.value);
        break;
    case EVENT_CONTROL:
        machine->type->set_control(machine, event.where, event.value);
        break;
    case EVENT_AUXILIARY:
        machine->type->receive_auxiliary(machine, event.value);
        break;
    case EVENT_RESET:
        machine->core->wants_key = false;
        machine->type->reset(machine);
        machine->type->map_memory(machine);
        break;
    }
    machine->core->deadline = machine->type->service(machine);
    return result;
}

bool machine_take_key(Machine *machine, KeyStroke *stroke) {
    InputQueues *input = &machine->core->input;
    while (input->key_count > 0 && machine->cpu->clock >= input->pause_end) {
        *stroke = input->keys[input->first_key];
        input->first_key = (input->first_key + 1) % KEY_QUEUE_CAPACITY;
        input->key_count--;
        if (stroke->action != KEY_PAUSE) {
            // Firmware has not seen the key yet, and must not seem to be waiting with none left.
            machine->core->wants_key = false;
            return true;
        }
        input->pause_end = machine->cpu->clock + (uint64_t)stroke->key * machine->core->hz / 100;
    }
    return false;
}

bool machine_keys_pending(const Machine *machine) {
    const InputQueues *input = &machine->core->input;
    return input->key_count > 0 || machine->cpu->clock < input->pause_end;
}

bool machine_take_serial(Machine *machine, uint8_t *byte) {
    InputQueues *input = &machine->core->input;
    if (input->serial_count == 0)
        return false;
    *byte = input->serial[input->first_serial];
    input->first_serial = (input->first_serial + 1) % SERIAL_QUEUE_CAPACITY;
    input->serial_count--;
    return true;
}

uint64_t machine_hash(const Machine *machine) {
    const uint64_t fnv_prime = 0x100000001B3U;
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < machine->region_count; i++)
        for (size_t at = 0; at < machine->regions[i].size; at++)
            hash = (hash ^ machine->regions[i].bytes[at]) * fnv_prime;
    return hash;
}

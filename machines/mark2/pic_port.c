#include "machines/mark2/pic_port.h"

#include "machines/mark2/memory.h"
#include "machines/mark2/ports.h"

static uint8_t read_memory(void *context, uint16_t address) {
    return machine_peek(context, address);
}

static void write_memory(void *context, uint16_t address, uint8_t value) {
    uint8_t *byte = mark2_byte(context, address);
    if (byte)
        *byte = value;
}

static uint8_t read_port(void *context, uint16_t port) {
    return mark2_in(context, port);
}

static void write_port(void *context, uint16_t port, uint8_t value) {
    mark2_out(context, port, value);
}

static void act(void *context, DebugAction action) {
    Machine *machine = context;
    if (action == DEBUG_HOLD_RESET)
        mark2_pulse_reset(machine);
    else if (action == DEBUG_SYSTEM_RESET)
        mark2_reset(machine);
    machine->core->cpu_held = action == DEBUG_HOLD_RESET || action == DEBUG_HOLD_BUS;
}

static void send_byte(void *context, uint8_t byte) {
    machine_emit(context, CHANNEL_AUXILIARY, byte);
}

void mark2_pic_port_receive(Machine *machine, uint8_t byte) {
    Mark2Board *board = mark2_board(machine);
    DebugPortBoard wiring = {.read_memory = read_memory,
                             .write_memory = write_memory,
                             .in = read_port,
                             .out = write_port,
                             .act = act,
                             .send = send_byte,
                             .context = machine,
                             .flash = board->pic.flash};
    debug_port_receive(&board->debug_port, &wiring, byte);
}

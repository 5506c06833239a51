// The console functions of CP/M 2.2's BDOS.
#include "machines/bare/board.h"

enum {
    BDOS_RESET = 0,
    BDOS_READ_CHARACTER = 1,
    BDOS_WRITE_CHARACTER = 2,
    BDOS_WRITE_PRINTER = 5,
    BDOS_DIRECT = 6,
    BDOS_WRITE_STRING = 9,
    BDOS_READ_LINE = 10,
    BDOS_KEY_STATUS = 11,
    BDOS_VERSION = 12,
};

enum {
    OPCODE_JP = 0xC3,
    WARM_START_VECTOR = 0x0000,
    BDOS_VECTOR = 0x0005,
    CPM_VERSION = 0x22,
    DIRECT_READ = 0xFF,
    DIRECT_STATUS = 0xFE,
    KEY_READY = 0xFF,
    ASCII_DELETE = 0x7F,
    CONTROL_MASK = 0x1F,
    T_STATES_PER_CALL = 100,
    T_STATES_PER_CHARACTER = 50,
    STILL_WAITING = -1,
};

static void put_jump(Bare *bare, uint16_t at, uint16_t destination) {
    bare->ram[at] = OPCODE_JP;
    bare->ram[at + 1] = low_byte(destination);
    bare->ram[at + 2] = high_byte(destination);
}

void cpm_install(Bare *bare) {
    put_jump(bare, WARM_START_VECTOR, BARE_EXIT);
    put_jump(bare, BDOS_VECTOR, CPM_BDOS);
    bare->ram[CPM_BDOS] = bare->ram[CPM_BDOS + 1] = TRAP_OPCODE;
}

static void put_character(Machine *machine, uint8_t character) {
    Bare *bare = machine->board;
    bare->console[bare->console_total++ % CONSOLE_CAPACITY] = character;
    machine->cpu->clock += T_STATES_PER_CHARACTER;
    machine_emit(machine, CHANNEL_CONSOLE, character);
}

static void put_string(Machine *machine, uint16_t start) {
    uint32_t length = 0;
    while (length < ADDRESS_SPACE && bus_peek(&machine->bus, start + length) != '$')
        length++;
    if (length == ADDRESS_SPACE) {
        machine_notify(machine, NOTICE_FAULT, "the string at 0x%04x has no '$' to end it", start);
        return;
    }
    for (uint32_t i = 0; i < length; i++)
        put_character(machine, bus_read(&machine->bus, start + i));
}

static bool key_is_waiting(Machine *machine) {
    Bare *bare = machine->board;
    KeyStroke stroke;
    while (!bare->key_waiting && machine_take_key(machine, &stroke)) {
        if (stroke.action == KEY_UP || stroke.key >= KEY_NAMED)
            continue;
        uint8_t character = stroke.key == '\n' ? '\r' : stroke.key;
        bare->key_waiting = 1 + (stroke.modifiers ? character & CONTROL_MASK : character);
    }
    return bare->key_waiting != 0;
}

static int take_character(Machine *machine) {
    Bare *bare = machine->board;
    if (!key_is_waiting(machine))
        return STILL_WAITING;
    int character = bare->key_waiting - 1;
    bare->key_waiting = 0;
    return character;
}

static int read_character(Machine *machine) {
    int character = take_character(machine);
    if (character != STILL_WAITING)
        put_character(machine, character);
    return character;
}

// The buffer holds its capacity, then the length, then the text.
static int read_line(Machine *machine, uint16_t buffer) {
    Bare *bare = machine->board;
    uint8_t capacity = bus_read(&machine->bus, buffer);
    while (bare->line_length < capacity) {
        int character = take_character(machine);
        if (character == STILL_WAITING)
            return STILL_WAITING;
        if (character == '\r')
            break;
        if (character != '\b' && character != ASCII_DELETE) {
            bus_write(&machine->bus, buffer + 2 + bare->line_length++, character);
            put_character(machine, character);
        } else if (bare->line_length > 0) {
            bare->line_length--;
            put_character(machine, '\b');
        }
    }
    bus_write(&machine->bus, buffer + 1, bare->line_length);
    put_character(machine, '\r');
    return 0;
}

static int direct_console(Machine *machine, uint8_t request) {
    if (request == DIRECT_READ)
        return key_is_waiting(machine) ? take_character(machine) : 0;
    if (request == DIRECT_STATUS)
        return key_is_waiting(machine) ? KEY_READY : 0;
    put_character(machine, request);
    return 0;
}

static int run_function(Machine *machine, uint8_t function, uint16_t argument) {
    switch (function) {
    case BDOS_READ_CHARACTER:
        return read_character(machine);
    case BDOS_WRITE_CHARACTER:
        put_character(machine, low_byte(argument));
        return 0;
    case BDOS_WRITE_PRINTER:
        machine_emit(machine, CHANNEL_PRINTER, low_byte(argument));
        return 0;
    case BDOS_DIRECT:
        return direct_console(machine, low_byte(argument));
    case BDOS_WRITE_STRING:
        put_string(machine, argument);
        return 0;
    case BDOS_READ_LINE:
        return read_line(machine, argument);
    case BDOS_KEY_STATUS:
        return direct_console(machine, DIRECT_STATUS);
    case BDOS_VERSION:
        return CPM_VERSION;
    default:
        machine_notify(machine, NOTICE_FAULT,
                       "BDOS function %u is not provided: this machine has a console and no files",
                       function);
        return 0;
    }
}

void cpm_call(Machine *machine, bool resumed) {
    Bare *bare = machine->board;
    Z80 *z80 = &bare->z80;
    if (low_byte(z80->bc) == BDOS_RESET) {
        z80->cpu.pc = BARE_EXIT;
        return;
    }
    if (!resumed)
        bare->line_length = 0;
    int result = run_function(machine, low_byte(z80->bc), z80->de);
    machine->core->wants_key = result == STILL_WAITING;
    if (machine->notice.kind == NOTICE_FAULT) {
        z80->cpu.pc = CPM_BDOS;
    } else if (result == STILL_WAITING) {
        machine_wait(machine, CPM_BDOS + 1);
    } else {
        z80->hl = result;
        z80->af = make_pair(result, low_byte(z80->af));
        z80->bc = low_byte(z80->bc);
        z80->cpu.clock += T_STATES_PER_CALL;
        cpu_return(&z80->cpu, &machine->bus);
    }
}

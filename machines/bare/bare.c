#include "machines/bare/bare.h"

#include <string.h>
#include <strings.h>

#include "base/cp437.h"
#include "base/file.h"
#include "machines/bare/board.h"

enum { BARE_HZ = 4000000, OPEN_BUS = 0xFF, CALLED_STACK = 0xFF00, CPM_STACK = 0xFE00 };

static const KeyName keys[] = {{"ctrl", "Ctrl", "Control", true}};

static bool recognises(const Program *program) {
    return strcasecmp(path_extension(program->name), ".com") == 0;
}

static void map_memory(Machine *machine) {
    Bare *bare = machine->board;
    bus_map(&machine->bus, 0, ADDRESS_SPACE, bare->ram, 0, true);
}

static void reset(Machine *machine) {
    Bare *bare = machine->board;
    Cpu *cpu = &bare->z80.cpu;
    z80_reset(&bare->z80);
    cpu->pc = bare->entry;
    if (bare->has_cpm)
        cpm_install(bare);
    if (bare->is_called) {
        bare->ram[BARE_EXIT] = TRAP_OPCODE;
        cpu->sp = bare->has_cpm ? CPM_STACK : CALLED_STACK;
        cpu_call(cpu, &machine->bus, bare->entry, BARE_EXIT);
    }
}

static bool load(Bare *bare, const Program *program, Error *error) {
    bare->has_cpm = recognises(program);
    bare->is_called = bare->has_cpm || program->load_at;
    uint32_t start = program->has_origin ? program->origin : bare->has_cpm ? CPM_PROGRAM_START : 0;
    uint32_t end = bare->has_cpm     ? CPM_STACK - 2
                   : bare->is_called ? CALLED_STACK - 2
                                     : ADDRESS_SPACE;
    if (start > end || program->bytes.size > end - start)
        return FAIL(error, "%s: %zu bytes do not fit between 0x%04x and 0x%04x%s", program->name,
                    program->bytes.size, start, end - 1,
                    bare->is_called ? ", where the loader's stack starts" : "");
    memcpy(bare->ram + start, program->bytes.bytes, program->bytes.size);
    bare->entry = program->has_entry ? program->entry : start;
    return true;
}

static bool create(Machine *machine, const MachineConfig *config, Error *error) {
    if (config->rom)
        return FAIL(error, "%s: the z80 machine has no ROM; give it as the program",
                    config->rom->name);
    Bare *bare = machine_add_region(machine, sizeof *bare);
    if (!bare)
        return FAIL_OUT_OF_MEMORY(error);
    machine->board = bare;
    machine->cpu = &bare->z80.cpu;
    machine->core->hz = BARE_HZ;
    if (config->program && !load(bare, config->program, error))
        return false;
    map_memory(machine);
    reset(machine);
    return true;
}

static uint64_t service(Machine *machine) {
    (void)machine;
    return NEVER;
}

static uint8_t port_in(Machine *machine, uint16_t port) {
    (void)machine, (void)port;
    return OPEN_BUS;
}

static void port_out(Machine *machine, uint16_t port, uint8_t value) {
    (void)machine, (void)port, (void)value;
}

static void trap(Machine *machine, uint16_t address) {
    Bare *bare = machine->board;
    if (bare->is_called && address == BARE_EXIT) {
        machine->cpu->pc = BARE_EXIT;
        machine_notify(machine, NOTICE_EXIT, "the program returned");
    } else if (bare->has_cpm && (address == CPM_BDOS || address == CPM_BDOS + 1)) {
        cpm_call(machine, address != CPM_BDOS);
    }
}

static bool find_bank(const Machine *machine, int number, Bank *bank) {
    Bare *bare = machine->board;
    *bank = (Bank){"ram", bare->ram, ADDRESS_SPACE, false};
    return number == 0;
}

static Address place(const Machine *machine, bool in_rom, int page, uint16_t address) {
    (void)machine, (void)in_rom, (void)page;
    return address_in_bank(0, address);
}

static bool can_type(uint8_t character) {
    return character < 0x80;
}

// Carriage returns are dropped, and a backspace takes back the character before it.
static void console_text(const Machine *machine, Buffer *utf8) {
    const Bare *bare = machine->board;
    Buffer kept = {0};
    uint64_t first = bare->console_total - MIN(bare->console_total, CONSOLE_CAPACITY);
    for (uint64_t at = first; at < bare->console_total; at++) {
        uint8_t character = bare->console[at % CONSOLE_CAPACITY];
        if (character == '\b' && kept.size > 0 && kept.bytes[kept.size - 1] != '\n')
            buffer_truncate(&kept, kept.size - 1);
        else if (character >= ' ' || character == '\n' || character == '\t')
            buffer_append_byte(&kept, character);
    }
    if (kept.size > 0 && kept.bytes[kept.size - 1] != '\n')
        buffer_append_byte(&kept, '\n');
    for (size_t i = 0; i < kept.size; i++)
        buffer_append_utf8(utf8,
                           kept.bytes[i] < ' ' ? kept.bytes[i] : cp437_to_unicode(kept.bytes[i]));
    utf8->failed |= kept.failed;
    buffer_free(&kept);
}

static void report_devices(const Machine *machine, DeviceReport *report) {
    const Bare *bare = machine->board;
    report->device = "console";
    report_field(report, "calls", "%s", bare->has_cpm ? "CP/M" : "none");
    report_field(report, "written", "%llu bytes", (unsigned long long)bare->console_total);
}

static void firmware_symbols(const Machine *machine, FirmwareSymbolVisitor *visit, void *context) {
    const Bare *bare = machine->board;
    if (bare->has_cpm)
        visit(context, &(FirmwareSymbol){"cpm_bdos", address_in_bank(0, CPM_BDOS), 2, true});
    if (bare->is_called)
        visit(context, &(FirmwareSymbol){"program_exit", address_in_bank(0, BARE_EXIT), 1, true});
}

const MachineType bare_type = {
    .name = "z80",
    .title = "Z80 with 64 KiB of RAM",
    .cpu = &z80_type,
    .keys = keys,
    .key_count = COUNT_OF(keys),
    .recognises = recognises,
    .create = create,
    .reset = reset,
    .map_memory = map_memory,
    .service = service,
    .in = port_in,
    .out = port_out,
    .trap = trap,
    .bank = find_bank,
    .bank_limit = 1,
    .place = place,
    .can_type = can_type,
    .screen_text = console_text,
    .report_devices = report_devices,
    .firmware_symbols = firmware_symbols,
};

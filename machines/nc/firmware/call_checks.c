#include "machines/nc/firmware/call_checks.h"

#include <string.h>

#include "machines/nc/firmware/editor.h"
#include "machines/nc/firmware/routine.h"
#include "machines/nc/firmware/window.h"

enum {
    UPPER_ROM = 0xC000, // A real call maps the ROM from here up.
    CELL_WIDTH = 6,
    CELL_HEIGHT = 8,
    SPOILED = 0xDEAD,
};

static CallReader read_fields(const Machine *machine, const char *words) {
    return (CallReader){.type = machine->type->cpu, .cpu = machine->cpu, .rest = words};
}

static bool string_reaches_rom(const Machine *machine, uint16_t address) {
    while (address < UPPER_ROM && bus_peek(&machine->bus, address))
        address++;
    return address >= UPPER_ROM;
}

static void check_pointers(Machine *machine, const NcEntry *entry) {
    if (!strstr(entry->arguments, ":string") && !strstr(entry->arguments, ":pointer"))
        return;
    CallReader arguments = read_fields(machine, entry->arguments);
    for (CallField field; call_field_next(&arguments, &field);) {
        if ((field.form == FORM_POINTER && field.value >= UPPER_ROM) ||
            (field.form == FORM_STRING && string_reaches_rom(machine, field.value)))
            nc_misuse(machine, "upper-memory",
                      "%s was given %s=0x%04x, but the ROM hides 0xc000 and above during a call; "
                      "keep the %.*s below that",
                      entry->name, field.place, field.value, field.meaning_length, field.meaning);
    }
}

static void check_cursor(Machine *machine) {
    NcWindow window = nc_window(machine);
    unsigned column = high_byte(nc_cpu(machine)->hl), row = low_byte(nc_cpu(machine)->hl);
    if (column >= window.width || row >= window.height)
        nc_misuse(machine, "cursor-range",
                  "txtsetcursor was given column %u, row %u; the window has columns 0-%u and rows "
                  "0-%u",
                  column, row, window.width - 1, window.height - 1);
}

static void check_window(Machine *machine) {
    const Z80 *z80 = nc_cpu(machine);
    unsigned left = high_byte(z80->hl), top = low_byte(z80->hl);
    unsigned right = high_byte(z80->de), bottom = low_byte(z80->de);
    unsigned columns = NC_SCREEN_WIDTH / CELL_WIDTH;
    unsigned rows = nc_model(machine)->screen_height / CELL_HEIGHT;
    if (left > right || right >= columns || top > bottom || bottom >= rows)
        nc_misuse(machine, "window-range",
                  "txtsetwindow was given columns %u-%u and rows %u-%u; they must run forwards "
                  "within 0-%u and 0-%u",
                  left, right, top, bottom, columns - 1, rows - 1);
}

static void check_edit_flags(Machine *machine) {
    uint8_t flags = high_byte(nc_cpu(machine)->af);
    if (flags & ~NC_EDIT_FLAGS)
        nc_misuse(machine, "reserved-bits",
                  "editbuf was given 0x%02x in A; only bits 2 to 6 have a meaning", flags);
}

void nc_check_arguments(Machine *machine, const NcEntry *entry) {
    check_pointers(machine, entry);
    if (strcmp(entry->name, "txtsetcursor") == 0)
        check_cursor(machine);
    else if (strcmp(entry->name, "txtsetwindow") == 0)
        check_window(machine);
    else if (strcmp(entry->name, "editbuf") == 0)
        check_edit_flags(machine);
}

// The bits of a register that carry a result.
static uint16_t result_bits(const Machine *machine, const NcEntry *entry, const Register *reg) {
    CallReader results = read_fields(machine, entry->results);
    unsigned bits = 0;
    for (CallField field; call_field_next(&results, &field);)
        if (field.reg->offset == reg->offset)
            bits |= (unsigned)field.mask << field.reg->shift;
    return bits >> reg->shift;
}

// The new value is easy to recognise, and never the old one. Each flag is inverted.
static void spoil(Machine *machine, const NcEntry *entry, const char *registers) {
    CallReader reader = read_fields(machine, registers);
    for (CallField field; call_field_next(&reader, &field);) {
        const Register *reg = field.reg;
        unsigned flags = reg->offset == offsetof(Z80, af) ? UINT8_MAX >> reg->shift : 0;
        unsigned changes = ((field.value ^ SPOILED >> reg->shift) | flags) & field.mask;
        if (!changes)
            changes = field.mask;
        cpu_set(machine->cpu, reg, field.value ^ (changes & ~result_bits(machine, entry, reg)));
    }
}

void nc_spoil_registers(Machine *machine, const NcEntry *entry) {
    spoil(machine, entry, entry->corrupts);
    spoil(machine, entry, "AF' BC' DE' HL'");
}

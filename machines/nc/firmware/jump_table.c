#include "machines/nc/firmware/jump_table.h"

#include <stdlib.h>
#include <string.h>

#include "machines/nc/firmware/editor.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/macros.h"
#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/text.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/variables.h"

enum {
    TABLE_START = 0xB800,
    TABLE_END = 0xBA61,
    ENTRY_SIZE = 3,
    RESUME_OFFSET = 1,
    CALL_T_STATES = 150, // Paging the ROM in and out, and returning.
};

typedef struct Entry {
    const char *name;
    uint16_t address;
    NcStart *start;
    NcFinish *finish;
} Entry;

// Every documented entry, in order of address. One with neither function is not provided.
static const Entry entries[] = {
    {"editbuf", 0xB800, nc_editbuf, nc_edit_until_done},
    {"kmcharreturn", 0xB803, nc_kmcharreturn, NULL},
    {"kmreadkbd", 0xB806, nc_kmreadkbd, NULL},
    {"kmsetexpand", 0xB809, nc_kmsetexpand, NULL},
    {"kmsettickcount", 0xB80C, nc_kmsettickcount, NULL},
    {"kmwaitkbd", 0xB80F, NULL, nc_kmwaitkbd},
    {"readbuf", 0xB812, nc_readbuf, nc_edit_until_done},
    {"testescape", 0xB815, nc_testescape, nc_testescape_confirm},
    {"col1", 0xB818, nc_col1, NULL},
    {"col1text", 0xB81B, nc_col1text, NULL},
    {"textout", 0xB81E, nc_textout, NULL},
    {"textoutcount", 0xB821, nc_textoutcount, NULL},
    {"txtclearwindow", 0xB824, nc_txtclearwindow, NULL},
    {"txtcuroff", 0xB827, nc_txtcuroff, NULL},
    {"txtcuron", 0xB82A, nc_txtcuron, NULL},
    {"txtgetcursor", 0xB82D, nc_txtgetcursor, NULL},
    {"txtgetwindow", 0xB830, nc_txtgetwindow, NULL},
    {"txtoutput", 0xB833, nc_txtoutput, NULL},
    {"txtsetcursor", 0xB836, nc_txtsetcursor, NULL},
    {"txtsetwindow", 0xB839, nc_txtsetwindow, NULL},
    {"txtwrchar", 0xB83C, nc_txtwrchar, NULL},
    {"txtboldoff", 0xB83F, nc_txtboldoff, NULL},
    {"txtboldon", 0xB842, nc_txtboldon, NULL},
    {"txtinverseoff", 0xB845, nc_txtinverseoff, NULL},
    {"txtinverseon", 0xB848, nc_txtinverseon, NULL},
    {"txtunderlineoff", 0xB84B, nc_txtunderlineoff, NULL},
    {"txtunderlineon", 0xB84E, nc_txtunderlineon, NULL},
    {"mcprintchar", 0xB851, NULL, NULL},
    {"mcreadyprinter", 0xB854, NULL, NULL},
    {"mcsetprinter", 0xB857, NULL, NULL},
    {"padinitserial", 0xB85A, NULL, NULL},
    {"padinserial", 0xB85D, NULL, NULL},
    {"padoutparallel", 0xB860, NULL, NULL},
    {"padoutserial", 0xB863, NULL, NULL},
    {"padreadyparallel", 0xB866, NULL, NULL},
    {"padreadyserial", 0xB869, NULL, NULL},
    {"padresetserial", 0xB86C, NULL, NULL},
    {"padserialwaiting", 0xB86F, NULL, NULL},
    {"padgetticker", 0xB872, nc_padgetticker, NULL},
    {"padgettime", 0xB875, NULL, NULL},
    {"padsetalarm", 0xB878, NULL, NULL},
    {"padsettime", 0xB87B, NULL, NULL},
    {"heapaddress", 0xB87E, NULL, NULL},
    {"heapalloc", 0xB881, NULL, NULL},
    {"heapfree", 0xB884, NULL, NULL},
    {"heaplock", 0xB887, NULL, NULL},
    {"heapmaxfree", 0xB88A, NULL, NULL},
    {"heaprealloc", 0xB88D, NULL, NULL},
    {"fclose", 0xB890, NULL, NULL},
    {"ferase", 0xB893, NULL, NULL},
    {"finblock", 0xB896, NULL, NULL},
    {"finchar", 0xB899, NULL, NULL},
    {"findfirst", 0xB89C, NULL, NULL},
    {"findnext", 0xB89F, NULL, NULL},
    {"fopenin", 0xB8A2, NULL, NULL},
    {"fopenout", 0xB8A5, NULL, NULL},
    {"fopenup", 0xB8A8, NULL, NULL},
    {"foutblock", 0xB8AB, NULL, NULL},
    {"foutchar", 0xB8AE, NULL, NULL},
    {"frename", 0xB8B1, NULL, NULL},
    {"fseek", 0xB8B4, NULL, NULL},
    {"fsize", 0xB8B7, NULL, NULL},
    {"fsizehandle", 0xB8BA, NULL, NULL},
    {"ftell", 0xB8BD, NULL, NULL},
    {"ftesteof", 0xB8C0, NULL, NULL},
    {"selectfile", 0xB8C3, NULL, NULL},
    {"setdta", 0xB8C6, NULL, NULL},
    {"fdatestamp", 0xB8C9, NULL, NULL},
    {"fsetattr", 0xB8CC, NULL, NULL},
    {"fgetattr", 0xB8CF, NULL, NULL},
    {"kmgetyellow", 0xB8D2, nc_kmgetyellow, NULL},
    {"kmsetyellow", 0xB8D5, nc_kmsetyellow, NULL},
    {"lapcat_receive", 0xB8D8, NULL, NULL},
    {"lapcat_send", 0xB8DB, NULL, NULL},
    {"padgetversion", 0xB8DE, nc_padgetversion, NULL},
    {"fnoisy", 0xB917, NULL, NULL},
    {"fquiet", 0xB91A, NULL, NULL},
    {"kmreadchar", 0xB9B3, nc_kmreadkbd, NULL},
    {"pagemodeon", 0xBA49, NULL, NULL},
    {"pagemodeoff", 0xBA4C, NULL, NULL},
    {"padinitprinter", 0xBA4F, NULL, NULL},
    {"diskservice", 0xBA5E, NULL, NULL},
};

void nc_jump_table_install(Machine *machine) {
    memset(nc_system_byte(machine, TABLE_START), TRAP_OPCODE, TABLE_END - TABLE_START);
}

static int compare_address(const void *address, const void *entry) {
    return *(const uint16_t *)address - ((const Entry *)entry)->address;
}

// A program that has taken this RAM for itself may hold an LD B,B there, but hardly three.
static bool is_intact(const Machine *machine, uint16_t address) {
    static const uint8_t traps[ENTRY_SIZE] = {TRAP_OPCODE, TRAP_OPCODE, TRAP_OPCODE};
    return address_bank(bus_locate(&machine->bus, address)) == NC_SYSTEM_PAGE &&
           memcmp(nc_system_byte(machine, address), traps, sizeof traps) == 0;
}

static void run_entry(Machine *machine, const Entry *entry, bool resuming) {
    if (!resuming) {
        nc_charge(machine, CALL_T_STATES);
        if (entry->start)
            entry->start(machine);
    }
    bool finished = !entry->finish || entry->finish(machine);
    nc_ticker_catch_up(machine);
    if (finished)
        cpu_return(machine->cpu, &machine->bus);
    else
        machine_wait(machine, entry->address + RESUME_OFFSET);
}

void nc_jump_table_trap(Machine *machine, uint16_t address) {
    if (address < TABLE_START || address >= TABLE_END)
        return;
    unsigned offset = (address - TABLE_START) % ENTRY_SIZE;
    uint16_t first = address - offset;
    if (!is_intact(machine, first))
        return;

    const Entry *entry =
        bsearch(&first, entries, COUNT_OF(entries), sizeof *entries, compare_address);
    machine->cpu->pc = address;
    if (!entry)
        machine_notify(machine, NOTICE_FAULT,
                       "0x%04x is not a documented firmware entry; to call it, give a ROM with "
                       "--rom",
                       address);
    else if (offset != 0 && !(offset == RESUME_OFFSET && entry->finish))
        machine_notify(machine, NOTICE_FAULT,
                       "0x%04x is inside the firmware entry %s; call 0x%04x instead", address,
                       entry->name, first);
    else if (!entry->start && !entry->finish)
        machine_notify(machine, NOTICE_FAULT,
                       "the built-in firmware does not provide %s (0x%04x); to call it, give a ROM "
                       "with --rom",
                       entry->name, address);
    else
        run_entry(machine, entry, offset == RESUME_OFFSET);
}

void nc_jump_table_symbols(FirmwareSymbolVisitor *visit, void *context) {
    for (const Entry *at = entries; at < entries + COUNT_OF(entries); at++)
        visit(context, &(FirmwareSymbol){at->name, address_in_bank(NC_SYSTEM_PAGE, at->address),
                                         ENTRY_SIZE, true});
}

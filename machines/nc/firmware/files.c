#include "machines/nc/firmware/files.h"

#include "machines/nc/firmware/file_folder.h"
#include "machines/nc/firmware/file_search.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/text.h"

enum {
    // Handles are not used again soon, and look like no heap handle, so that mistakes show.
    FIRST_HANDLE = 0x0F00,
    HANDLE_COUNT = 0x1000,
    FIRST_VERSION_WITHOUT_BUGS = 102,
    KNOWN_ATTRIBUTES =
        NC_ATTRIBUTE_SYSTEM | NC_ATTRIBUTE_HIDDEN | NC_ATTRIBUTE_BASIC | NC_ATTRIBUTE_BINARY,
    BYTE_T_STATES = 21, // As by LDIR.
};

// There is room for one character too many, so that a long name matches no shorter one.
typedef struct Name {
    char text[NC_NAME_MAX + 2];
} Name;

static NcFiles *state(const Machine *machine) {
    return &nc_firmware(machine)->files;
}

void nc_files_init(Machine *machine) {
    state(machine)->dta = NC_VAR_D_FINDINFOBUF;
}

bool nc_files_save(const Machine *machine, const Saver *saver, Error *error) {
    return nc_folder_save(machine, saver, error);
}

static bool has_early_bugs(const Machine *machine) {
    return nc_firmware_version(machine) < FIRST_VERSION_WITHOUT_BUGS;
}

static void set_carry(Machine *machine, bool set) {
    nc_keys_note_progress(machine);
    nc_set_flag(machine, Z80_FLAG_C, set);
}

static void set_a(Machine *machine, uint8_t value) {
    nc_cpu(machine)->af = make_pair(value, low_byte(nc_cpu(machine)->af));
}

static void fail(Machine *machine, const char *message) {
    set_carry(machine, false);
    if (state(machine)->noisy) {
        nc_col1(machine);
        nc_text_print(machine, message);
        nc_text_print(machine, "\r\n");
    }
}

static Name read_name(Machine *machine, uint16_t address) {
    Name name = {0};
    for (unsigned i = 0; i <= NC_NAME_MAX; i++)
        if (!(name.text[i] = (char)bus_read(&machine->bus, address + i)))
            break;
    return name;
}

// The file that HL names. Carry is left to say whether there is one.
static NcFile *named_file(Machine *machine) {
    Name name = read_name(machine, nc_cpu(machine)->hl);
    NcFile *file = nc_store_find(nc_store(machine), name.text);
    if (file)
        set_carry(machine, true);
    else
        fail(machine, "File not found");
    return file;
}

// A handle of 0 finds one that is free.
static NcOpenFile *find_open(const Machine *machine, uint16_t handle) {
    NcOpenFile *all = state(machine)->open;
    for (NcOpenFile *open = all; open < all + NC_MAX_OPEN_FILES; open++)
        if (open->handle == handle)
            return open;
    return NULL;
}

// The open file whose handle is in DE. Carry is left to say whether there is one.
static NcOpenFile *given_file(Machine *machine, const char *routine) {
    uint16_t handle = nc_cpu(machine)->de;
    NcOpenFile *open = handle ? find_open(machine, handle) : NULL;
    set_carry(machine, open != NULL);
    if (!open)
        nc_misuse(machine, "bad-file-handle",
                  "%s was given 0x%04x in DE, which is not the handle of an open file", routine,
                  handle);
    return open;
}

static NcOpenFile *given_for_transfer(Machine *machine, const char *routine, bool writing) {
    NcOpenFile *open = given_file(machine, routine);
    if (!open || (writing ? open->writable : open->readable))
        return open;
    set_carry(machine, false);
    nc_misuse(machine, "wrong-file-mode", "%s was given 0x%04x in DE, which is open only for %s",
              routine, open->handle, writing ? "input" : "output");
    return NULL;
}

static NcFile *file_of(const Machine *machine, const NcOpenFile *open) {
    return &nc_store(machine)->files[open->file];
}

static bool can_open_another(Machine *machine) {
    bool can = find_open(machine, 0) != NULL;
    if (!can)
        fail(machine, "Too many open files");
    return can;
}

static void open_file(Machine *machine, const NcFile *file, bool readable, bool writable) {
    if (!file || !can_open_another(machine))
        return;
    uint16_t handle;
    do
        handle = FIRST_HANDLE + state(machine)->handles_given++ % HANDLE_COUNT;
    while (find_open(machine, handle));
    NcOpenFile *open = find_open(machine, 0);
    open->handle = nc_cpu(machine)->de = handle;
    open->position = 0;
    open->file = file - nc_store(machine)->files;
    open->readable = readable;
    open->writable = writable;
    set_carry(machine, true);
}

// Fails the call unless `owner`, which is NULL for a new file, may take this name.
static bool can_take_name(Machine *machine, const NcFile *owner, const Name *name) {
    const NcFile *holder = nc_store_find(nc_store(machine), name->text);
    const char *problem = !nc_name_is_valid(name->text) ? "Bad file name"
                          : holder && holder != owner   ? "File already exists"
                                                        : NULL;
    if (problem)
        fail(machine, problem);
    return !problem;
}

static void fopenin(Machine *machine) {
    open_file(machine, named_file(machine), true, false);
}

static void fopenup(Machine *machine) {
    open_file(machine, named_file(machine), true, true);
}

static void fopenout(Machine *machine) {
    Name name = read_name(machine, nc_cpu(machine)->hl);
    if (!can_take_name(machine, NULL, &name) || !can_open_another(machine))
        return;
    const NcFile *file = nc_store_create(nc_store(machine), name.text, nc_clock_date(machine));
    if (!file)
        fail(machine, "Directory full");
    open_file(machine, file, false, true);
}

static void close_file(Machine *machine) {
    NcOpenFile *open = given_file(machine, "fclose");
    if (open)
        open->handle = 0;
}

static bool read_byte(Machine *machine, NcOpenFile *open, uint8_t *byte) {
    if (!nc_store_read(nc_store(machine), file_of(machine, open), open->position, byte, 1))
        return false;
    open->position++;
    nc_charge(machine, BYTE_T_STATES);
    return true;
}

static bool write_byte(Machine *machine, NcOpenFile *open, uint8_t byte) {
    if (!nc_store_write(nc_store(machine), file_of(machine, open), open->position, &byte, 1)) {
        fail(machine, open->position == NC_FILE_MAX_SIZE ? "File too large" : "Memory full");
        return false;
    }
    open->position++;
    nc_charge(machine, BYTE_T_STATES);
    return true;
}

static void finchar(Machine *machine) {
    NcOpenFile *open = given_for_transfer(machine, "finchar", false);
    uint8_t byte;
    if (open && read_byte(machine, open, &byte))
        set_a(machine, byte);
    else
        set_carry(machine, false);
}

static void foutchar(Machine *machine) {
    NcOpenFile *open = given_for_transfer(machine, "foutchar", true);
    if (open && write_byte(machine, open, high_byte(nc_cpu(machine)->af)))
        nc_file_stamp(file_of(machine, open), nc_clock_date(machine));
}

static NcOpenFile *given_for_block(Machine *machine, const char *routine, bool writing) {
    NcOpenFile *open = given_for_transfer(machine, routine, writing);
    if (nc_cpu(machine)->bc == 0)
        nc_misuse(machine, "empty-block", "%s was given 0 in BC; the count must be at least 1",
                  routine);
    return open;
}

static void finblock(Machine *machine) {
    Z80 *z80 = nc_cpu(machine);
    NcOpenFile *open = given_for_block(machine, "finblock", false);
    uint16_t count = 0;
    for (uint8_t byte; open && count < z80->bc && read_byte(machine, open, &byte); count++)
        bus_write(&machine->bus, z80->hl++, byte);
    if (open && has_early_bugs(machine))
        open->position -= count;
    set_carry(machine, open && count == z80->bc);
    z80->bc = count;
}

static void foutblock(Machine *machine) {
    Z80 *z80 = nc_cpu(machine);
    NcOpenFile *open = given_for_block(machine, "foutblock", true);
    uint16_t count = 0;
    while (open && count < z80->bc &&
           write_byte(machine, open, bus_read(&machine->bus, z80->hl + count)))
        count++;
    if (count > 0)
        nc_file_stamp(file_of(machine, open), nc_clock_date(machine));
    z80->hl += count;
    z80->bc = count;
}

static void seek(Machine *machine) {
    NcOpenFile *open = given_file(machine, "fseek");
    if (open && nc_cpu(machine)->bc <= file_of(machine, open)->size)
        open->position = nc_cpu(machine)->bc;
    else
        set_carry(machine, false);
    if (has_early_bugs(machine))
        state(machine)->noisy = true;
}

static void tell(Machine *machine) {
    const NcOpenFile *open = given_file(machine, "ftell");
    nc_cpu(machine)->hl = open ? open->position : 0;
}

static void ftesteof(Machine *machine) {
    const NcOpenFile *open = given_file(machine, "ftesteof");
    set_carry(machine, open && open->position < file_of(machine, open)->size);
}

static void fsizehandle(Machine *machine) {
    const NcOpenFile *open = given_file(machine, "fsizehandle");
    nc_cpu(machine)->hl = open ? file_of(machine, open)->size : 0;
}

static void fsetattr(Machine *machine) {
    const NcOpenFile *open = given_file(machine, "fsetattr");
    uint8_t attributes = low_byte(nc_cpu(machine)->bc);
    if (attributes & ~KNOWN_ATTRIBUTES)
        nc_misuse(machine, "reserved-bits",
                  "fsetattr was given 0x%02x in C; only bits 0 to 3 have a meaning", attributes);
    if (open && open->writable)
        file_of(machine, open)->attributes = attributes;
}

static void fgetattr(Machine *machine) {
    const NcFile *file = named_file(machine);
    if (file)
        set_a(machine, file->attributes);
}

static void fsize(Machine *machine) {
    const NcFile *file = named_file(machine);
    if (file)
        nc_cpu(machine)->hl = file->size;
}

static void fdatestamp(Machine *machine) {
    NcFile *file = named_file(machine);
    if (file)
        nc_file_stamp(file, nc_clock_date(machine));
}

static bool is_open(const Machine *machine, const NcFile *file) {
    const NcOpenFile *all = state(machine)->open;
    for (const NcOpenFile *open = all; open < all + NC_MAX_OPEN_FILES; open++)
        if (open->handle && file_of(machine, open) == file)
            return true;
    return false;
}

static void ferase(Machine *machine) {
    NcFile *file = named_file(machine);
    if (file && is_open(machine, file))
        fail(machine, "File is open");
    else if (file)
        nc_store_erase(nc_store(machine), file);
}

static void frename(Machine *machine) {
    NcFile *file = named_file(machine);
    Name name = read_name(machine, nc_cpu(machine)->de);
    if (file && can_take_name(machine, file, &name))
        nc_store_rename(nc_store(machine), file, name.text);
}

static void fnoisy(Machine *machine) {
    state(machine)->noisy = true;
}

static void fquiet(Machine *machine) {
    state(machine)->noisy = false;
}

const NcEntry nc_files_entries[] = {
    {"fclose", 0xB890, close_file, NULL, "DE=handle", "carry=ok", "AF"},
    {"ferase", 0xB893, ferase, NULL, "HL=name:string", "carry=ok", "AF"},
    {"finblock", 0xB896, finblock, NULL, "DE=handle HL=buffer:pointer BC=count:decimal",
     "carry=ok BC=count:decimal HL=end", "AF"},
    {"finchar", 0xB899, finchar, NULL, "DE=handle", "carry=ok ?A=byte:char", "AF"},
    {"findfirst", 0xB89C, nc_findfirst, NULL, "", "HL=info", "AF"},
    {"findnext", 0xB89F, nc_findnext, NULL, "", "HL=info", "AF"},
    {"fopenin", 0xB8A2, fopenin, NULL, "HL=name:string", "carry=ok ?DE=handle", "AF DE"},
    {"fopenout", 0xB8A5, fopenout, NULL, "HL=name:string", "carry=ok ?DE=handle", "AF DE"},
    {"fopenup", 0xB8A8, fopenup, NULL, "HL=name:string", "carry=ok ?DE=handle", "AF DE"},
    {"foutblock", 0xB8AB, foutblock, NULL, "DE=handle HL=buffer:pointer BC=count:decimal",
     "carry=ok BC=count:decimal HL=end", "AF"},
    {"foutchar", 0xB8AE, foutchar, NULL, "DE=handle A=byte:char", "carry=ok", "AF"},
    {"frename", 0xB8B1, frename, NULL, "HL=old:string DE=new:string", "carry=ok", "AF"},
    {"fseek", 0xB8B4, seek, NULL, "DE=handle BC=offset:decimal", "carry=ok", "AF"},
    {"fsize", 0xB8B7, fsize, NULL, "HL=name:string", "carry=ok ?HL=size:decimal", "AF"},
    {"fsizehandle", 0xB8BA, fsizehandle, NULL, "DE=handle", "HL=size:decimal", "AF"},
    {"ftell", 0xB8BD, tell, NULL, "DE=handle", "HL=position:decimal", "AF"},
    {"ftesteof", 0xB8C0, ftesteof, NULL, "DE=handle", "carry=more", "AF"},
    {"selectfile", 0xB8C3, nc_selectfile, nc_select_until_done, "", "carry=ok ?HL=name:string",
     "AF"},
    {"setdta", 0xB8C6, nc_setdta, NULL, "DE=buffer", "", "AF"},
    {"fdatestamp", 0xB8C9, fdatestamp, NULL, "HL=name:string", "carry=ok", "AF"},
    {"fsetattr", 0xB8CC, fsetattr, NULL, "DE=handle C=attributes", "carry=ok", "AF"},
    {"fgetattr", 0xB8CF, fgetattr, NULL, "HL=name:string", "carry=ok ?A=attributes", "AF"},
    {"fnoisy", 0xB917, fnoisy, NULL, "", "", "AF"},
    {"fquiet", 0xB91A, fquiet, NULL, "", "", "AF"},
    {0},
};

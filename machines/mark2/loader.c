#include "machines/mark2/loader.h"

#include <string.h>
#include <strings.h>

#include "machines/mark2/memory.h"
#include "machines/mark2/storage/boot_disk.h"

enum { JP_OPCODE = 0xC3, JP_LENGTH = 3 };

static bool has_extension(const Program *program, const char *extension) {
    const char *dot = strrchr(program->name, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static size_t header_length(const Program *program) {
    return make_pair(program->bytes.bytes[2], program->bytes.bytes[1]);
}

static bool check_header(const Program *program, Error *error) {
    size_t size = program->bytes.size;
    if (size < MARK2_MIN_HEADER)
        return FAIL(error, "it ends at offset %zu, within its header. Start it with \"db 2, 3, 0\"",
                    size);
    if (program->bytes.bytes[0] != MARK2_FILE_VERSION)
        return FAIL(error,
                    "the version byte at offset 0 is 0x%02X, and the Mark 2's is 0x02. Start the "
                    "file with \"db 2, 3, 0\", or use --load-at for a program with no header",
                    program->bytes.bytes[0]);
    size_t length = header_length(program);
    if (length < MARK2_MIN_HEADER)
        return FAIL(error,
                    "the header length at offset 1 is %zu. It counts the version byte and itself, "
                    "so make it 3 or more",
                    length);
    if (length >= size)
        return FAIL(error,
                    "the header length at offset 1 is %zu, which leaves no code in a file of %zu "
                    "bytes. Give the offset of the first instruction, low byte first",
                    length, size);
    return true;
}

bool mark2_recognises(const Program *program) {
    Error ignored;
    if (has_extension(program, ".z8b") || has_extension(program, ".z8p") ||
        has_extension(program, ".z8l"))
        return true;
    // Three bytes are weak evidence, so a file with another name must have the usual header.
    return !program->has_origin && check_header(program, &ignored) &&
           header_length(program) == MARK2_MIN_HEADER;
}

static bool plan_raw(const Program *program, Mark2Program *plan, Error *error) {
    if (program->origin + (uint64_t)program->bytes.size > ADDRESS_SPACE)
        return FAIL(error, "its %zu bytes at 0x%04X would run past 0xFFFF. Load it lower",
                    program->bytes.size, program->origin);
    *plan = (Mark2Program){.kind = MARK2_PROGRAM_RAW,
                           .address = program->origin,
                           .entry = program->has_entry ? program->entry : program->origin,
                           .size = program->bytes.size};
    return true;
}

static bool plan_executable(const Program *program, Mark2Program *plan, Error *error) {
    if (has_extension(program, ".z8l"))
        return FAIL(error, "a .z8l is a library, for which the Mark 2 defines no load address or "
                           "entry point. Debug a .z8b or .z8p that uses it, or give --load-at");
    if (!check_header(program, error))
        return false;
    bool is_application = has_extension(program, ".z8p");
    uint16_t address = is_application ? MARK2_PROGRAM_BASE : MARK2_KERNEL_BASE;
    size_t length = header_length(program);
    *plan = (Mark2Program){
        .kind = is_application ? MARK2_PROGRAM_APPLICATION : MARK2_PROGRAM_KERNEL,
        .address = address,
        .entry = address,
        .file_offset = length,
        .size = MIN(program->bytes.size - length, (size_t)MARK2_BODY_LIMIT),
    };
    return true;
}

bool mark2_program_plan(const MachineConfig *config, Mark2Program *plan, Error *error) {
    const Program *program = config->program;
    if (!(program->has_origin ? plan_raw : plan_executable)(program, plan, error))
        return false;
    if (config->rom && plan->kind != MARK2_PROGRAM_KERNEL)
        return FAIL(error, "a BIOS starts only a kernel. Leave out --rom, or make this a .z8b");
    if (config->rom && config->disk)
        return FAIL(error, "the BIOS would boot it from the SD slot, which --disk has filled. "
                           "Leave out --disk, or copy it to that image as BOOT.Z8B");
    if (config->rom && program->bytes.size > BOOT_DISK_MAX_FILE)
        return FAIL(error,
                    "its %zu bytes are more than the %d that fit the card made for it. Copy "
                    "it to an image of your own as BOOT.Z8B, and give that with --disk",
                    program->bytes.size, BOOT_DISK_MAX_FILE);
    return true;
}

static BootFile boot_file(const Machine *machine) {
    const Buffer *bytes = &machine->config.program->bytes;
    return (BootFile){bytes->bytes, bytes->size};
}

// The state holds no pointers, so the disk is made afresh for each read.
static bool read_boot_disk(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    BootFile file = boot_file(context);
    Disk disk = boot_disk(&file);
    return disk.read(disk.context, offset, bytes, size);
}

bool mark2_disk(const Machine *machine, Disk *disk) {
    const MachineConfig *config = &machine->config;
    if (mark2_board(machine)->pic.fault == CARD_REMOVED)
        return false;
    if (config->disk) {
        *disk = *config->disk;
        return true;
    }
    if (!config->rom || !config->program)
        return false;
    BootFile file = boot_file(machine);
    *disk = boot_disk(&file);
    disk->read = read_boot_disk;
    disk->context = (void *)machine;
    return true;
}

void mark2_program_load(Machine *machine) {
    const Mark2Program *plan = &mark2_board(machine)->program;
    for (uint32_t i = 0; i < plan->size; i++) {
        uint8_t *byte = mark2_byte(machine, plan->address + i);
        if (byte)
            *byte = machine->config.program->bytes.bytes[plan->file_offset + i];
    }
}

// The offset in the PIC's image of the byte that runs at this address, or -1.
static int64_t image_offset(const Mark2Board *board, uint16_t address) {
    uint16_t offset = address;
    if (address >= MARK2_BIOS_BODY)
        offset = address - MARK2_BIOS_BODY + MARK2_BIOS_VECTORS;
    return offset < MARK2_BIOS_SIZE && mark2_bios_address(board, offset) == address ? offset : -1;
}

// Each revision's PIC puts the body elsewhere, so the first jump shows which a BIOS is built for.
static bool check_revision(const Mark2Board *board, const Program *rom, Error *error) {
    const uint8_t *bytes = rom->bytes.bytes;
    if (rom->has_origin || rom->bytes.size < JP_LENGTH || bytes[0] != JP_OPCODE)
        return true;
    uint16_t target = make_pair(bytes[2], bytes[1]);
    if (!board->banked && target >= MARK2_BIOS_VECTORS && target < MARK2_BIOS_SIZE)
        return FAIL(error,
                    "%s: it starts with a jump to 0x%04X, where the 2010 board has no BIOS: that "
                    "board copies all from offset 0x100 to 0x8000. Give --revision 2011, or put "
                    "\"org 0x8000\" at that offset",
                    rom->name, target);
    return true;
}

bool mark2_bios_load(const Machine *machine, uint8_t image[MARK2_BIOS_SIZE], Error *error) {
    const Program *rom = machine->config.rom;
    const Mark2Board *board = mark2_board(machine);
    for (size_t i = 0; i < rom->bytes.size; i++) {
        // Intel HEX may give the addresses at which the BIOS runs, with zeros for the gap.
        uint64_t at = i + (rom->has_origin ? rom->origin : 0);
        int64_t offset = at < MARK2_BIOS_SIZE ? (int64_t)at : -1;
        if (rom->has_origin && at >= MARK2_BIOS_SIZE && at < ADDRESS_SPACE)
            offset = image_offset(board, at);
        if (offset >= 0)
            image[offset] = rom->bytes.bytes[i];
        else if (!rom->has_origin)
            return FAIL(error,
                        "%s: the BIOS is %zu bytes, and the PIC holds %d. If it is padded up to "
                        "0x8000, put \"seek 0x100\" before \"org 0x8000\"",
                        rom->name, rom->bytes.size, MARK2_BIOS_SIZE);
        else if (rom->bytes.bytes[i] != 0)
            return FAIL(error, "%s: it has a byte at 0x%04llX, outside the 8K that the PIC copies",
                        rom->name, (unsigned long long)at);
    }
    return check_revision(board, rom, error);
}

int64_t mark2_file_offset(const Machine *machine, bool in_rom, uint16_t address) {
    const Mark2Board *board = mark2_board(machine);
    const Mark2Program *plan = &board->program;
    if (!in_rom) {
        uint32_t distance = (uint32_t)address - plan->address;
        return distance < plan->size ? (int64_t)plan->file_offset + distance : -1;
    }
    const Program *rom = machine->config.rom;
    int64_t offset = rom ? image_offset(board, address) : -1;
    if (offset < 0)
        return -1;
    if (rom->has_origin) {
        bool gives_addresses = rom->origin + rom->bytes.size > MARK2_BIOS_SIZE;
        offset = (gives_addresses ? address : offset) - (int64_t)rom->origin;
    }
    return offset >= 0 && offset < (int64_t)rom->bytes.size ? offset : -1;
}

Address mark2_place(const Machine *machine, bool in_rom, int page, uint16_t address) {
    (void)page;
    const Mark2Board *board = mark2_board(machine);
    int window = board->banked ? address / MARK2_BANK_SIZE : 0;
    // Past the first window, only the user's BIOS knows which banks it loads a kernel into.
    if (mark2_file_offset(machine, in_rom, address) < 0 || (window > 0 && !board->builtin_firmware))
        return address;
    return address_in_bank(window, address);
}

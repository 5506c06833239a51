#include "machines/nc/loader.h"

#include <ctype.h>
#include <string.h>

#include "machines/nc/firmware/disk_boot.h"
#include "machines/nc/memory.h"

// Offsets within a program card.
enum {
    SIGNATURE_AT = 0x200,
    JUMP_AT = NC_CARD_ENTRY - NC_CARD_BASE,
};

enum { KIB = 1024, SMALLEST_CARD = 64 * KIB, LARGEST_CARD = 1024 * KIB, JP_OPCODE = 0xC3 };

static const uint8_t signature[] = {'N', 'C', '1', '0', '0', 'P', 'R', 'G'};
static const uint8_t jump[] = {JP_OPCODE, 0x20, 0xC2};

// A header is there, if damaged, when it scores this: the jump, or half of the signature.
enum { LIKELY_HEADER = sizeof signature / 2 };

// A file's shape is the place in it of the card's first byte, which is negative if the file starts
// further into the card.
typedef int64_t Shape;

// -1 outside the file.
static int byte_at(const Program *program, int64_t offset) {
    return offset >= 0 && offset < (int64_t)program->bytes.size ? program->bytes.bytes[offset] : -1;
}

static bool holds(const Program *program, int64_t offset, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (byte_at(program, offset + (int64_t)i) != bytes[i])
            return false;
    return true;
}

static int header_score(const Program *program, Shape shape) {
    int score = holds(program, shape + JUMP_AT, jump, sizeof jump) ? LIKELY_HEADER : 0;
    for (int i = 0; i < (int)sizeof signature; i++)
        score += toupper(byte_at(program, shape + SIGNATURE_AT + i)) == signature[i];
    return score;
}

static bool find_header(const Program *program, Shape *found) {
    const Shape raw[] = {0, -SIGNATURE_AT, NC_CARD_BASE};
    // Intel HEX gives either CPU addresses or offsets in the card.
    const Shape placed[] = {NC_CARD_BASE - (int64_t)program->origin, -(int64_t)program->origin};
    const Shape *shapes = program->has_origin ? placed : raw;
    size_t count = program->has_origin ? COUNT_OF(placed) : COUNT_OF(raw);
    int best = LIKELY_HEADER - 1;
    for (size_t i = 0; i < count; i++) {
        int score = header_score(program, shapes[i]);
        if (score > best) {
            best = score;
            *found = shapes[i];
        }
    }
    return best >= LIKELY_HEADER;
}

// Finds a header that miscounted padding has moved. -1 if there is none.
static int64_t find_stray_header(const Program *program) {
    int64_t end = MIN((int64_t)program->bytes.size, ADDRESS_SPACE);
    for (int64_t at = 0; at < end; at++)
        if (holds(program, at, signature, sizeof signature))
            return at;
    return -1;
}

// The shape that "Make program card" takes has no signature, though its code may mention one.
static bool starts_at_entry(const Program *program) {
    if (program->has_origin)
        return program->origin == NC_CARD_ENTRY;
    int64_t stray = find_stray_header(program);
    bool has_header = stray >= 0 && stray < 2 * SIGNATURE_AT &&
                      byte_at(program, stray + JUMP_AT - SIGNATURE_AT) == JP_OPCODE;
    return holds(program, 0, jump, sizeof jump) && !has_header;
}

bool nc_recognises(const Program *program) {
    Shape shape;
    return find_header(program, &shape) || holds(program, 0, jump, sizeof jump) ||
           find_stray_header(program) >= 0;
}

// Refuses the file unless it holds `wanted` at this offset in the card.
static bool expect(const Program *program, Shape shape, unsigned card_offset, const uint8_t *wanted,
                   size_t size, const char *what, Error *error) {
    int64_t offset = shape + card_offset;
    if (holds(program, offset, wanted, size))
        return true;
    Buffer found = {0};
    for (size_t i = 0; i < size && byte_at(program, offset + (int64_t)i) >= 0; i++)
        buffer_printf(&found, " %02X", byte_at(program, offset + (int64_t)i));
    if (found.size == 0)
        buffer_append_text(&found, " nothing");
    else if (byte_at(program, offset + (int64_t)size - 1) < 0)
        buffer_append_text(&found, " and then the end of the file");
    if (!program->has_origin)
        buffer_printf(&found, " (file offset 0x%X)", (unsigned)offset);
    error_format(error,
                 "a program card needs %s at 0x%04X, but there it has%s. Correct the header, or "
                 "use --load-at for a program that has none",
                 what, NC_CARD_BASE + card_offset, buffer_text(&found));
    buffer_free(&found);
    return false;
}

static bool check_signature(const Program *program, Shape shape, Error *error) {
    return expect(program, shape, SIGNATURE_AT, signature, sizeof signature,
                  "the signature \"NC100PRG\"", error);
}

static bool check_jump(const Program *program, Shape shape, Error *error) {
    return expect(program, shape, JUMP_AT, jump, sizeof jump, "\"jp 0xC220\" (C3 20 C2)", error);
}

// Function-X loads nothing into RAM, so anything but padding before the card would be lost.
static bool check_padding(const Program *program, Shape shape, Error *error) {
    for (int64_t at = 0; at < shape; at++) {
        int byte = byte_at(program, at);
        if (byte != 0 && byte != UINT8_MAX)
            return FAIL(error,
                        "it has the byte %02X at 0x%04X, but a program card starts at 0xC000. Move "
                        "that code or data into the card, and copy it to RAM when the program runs",
                        byte, (unsigned)(NC_CARD_BASE - shape + at));
    }
    return true;
}

static bool plan_card(const Program *program, Shape shape, NcImage *image, Error *error) {
    int64_t end = (int64_t)program->bytes.size - shape;
    if (end > LARGEST_CARD)
        return FAIL(error, "it needs a card of %lld bytes, and the largest holds %d (1 MB)",
                    (long long)end, LARGEST_CARD);
    *image =
        (NcImage){.file_offset = MAX(shape, 0), .offset = MAX(-shape, 0), .entry = NC_CARD_ENTRY};
    image->size = end - image->offset;
    return check_padding(program, shape, error);
}

static bool plan_call(const Program *program, bool user_rom, NcImage *image, Error *error) {
    if (program->origin + (uint64_t)program->bytes.size > ADDRESS_SPACE)
        return FAIL(error, "its %zu bytes at 0x%04X would run past 0xFFFF. Load it lower",
                    program->bytes.size, program->origin);
    if (user_rom && program->origin < NC_CARD_BASE)
        return FAIL(error,
                    "it loads into RAM at 0x%04X, which the ROM sets up afresh when it starts. "
                    "Leave out --rom, or make the program a card",
                    program->origin);
    *image = (NcImage){.size = program->bytes.size,
                       .offset = program->origin,
                       .entry = program->has_entry ? program->entry : program->origin,
                       .load_at = true};
    return true;
}

static bool refuse_headerless(const Program *program, Error *error) {
    int64_t stray = find_stray_header(program);
    if (stray < 0)
        return check_signature(
            program, program->has_origin ? NC_CARD_BASE - (Shape)program->origin : 0, error);
    if (program->has_origin)
        return FAIL(error, "the signature \"NC100PRG\" is at 0x%04X, and belongs at 0xC200",
                    (unsigned)(program->origin + stray));
    return FAIL(error,
                "the signature \"NC100PRG\" is at file offset 0x%X. It belongs at address 0xC200: "
                "offset 0x200 in a file that starts at 0xC000, 0 in one that starts at 0xC200, or "
                "0xC200 in one padded from 0. Check the padding before it",
                (unsigned)stray);
}

static bool is_card_size(size_t size) {
    return size >= SMALLEST_CARD && size <= LARGEST_CARD && (size & (size - 1)) == 0;
}

bool nc_image_plan(const Program *program, bool user_rom, NcImage *image, Error *error) {
    if (program->bytes.size == 0)
        return FAIL(error, "the file is empty");
    if (program->load_at)
        return plan_call(program, user_rom, image, error);

    Shape shape = 0;
    bool has_header = find_header(program, &shape);
    if (user_rom && shape == 0 && !program->has_origin && is_card_size(program->bytes.size))
        return plan_card(program, shape, image, error);
    if (has_header && (shape + SIGNATURE_AT >= 0 || !starts_at_entry(program)))
        return check_signature(program, shape, error) && check_jump(program, shape, error) &&
               plan_card(program, shape, image, error);
    if (starts_at_entry(program))
        return check_jump(program, -JUMP_AT, error) && plan_card(program, -JUMP_AT, image, error);
    if (program->has_origin && program->origin + (uint64_t)program->bytes.size <= NC_CARD_BASE)
        return plan_call(program, user_rom, image, error);
    return refuse_headerless(program, error);
}

size_t nc_image_card_size(const NcImage *image) {
    bool is_whole_card = !image->load_at && image->offset == 0 && image->file_offset == 0;
    return is_whole_card && is_card_size(image->size) ? image->size : LARGEST_CARD;
}

// The MMU value for an address in the map that programs are entered with.
static uint8_t entry_bank(uint16_t address) {
    return address >= NC_CARD_BASE ? NC_CARD : NC_RAM + address / NC_PAGE_SIZE;
}

// How many of the program's first bytes go into RAM.
static uint32_t size_in_ram(const NcImage *image) {
    if (!image->load_at || image->offset >= NC_CARD_BASE)
        return 0;
    return MIN(image->size, NC_CARD_BASE - image->offset);
}

void nc_image_fill_card(const NcImage *image, const Program *program, uint8_t *card) {
    uint32_t skip = size_in_ram(image);
    if (skip == image->size)
        return;
    uint32_t offset = image->load_at ? image->offset + skip - NC_CARD_BASE : image->offset;
    memcpy(card + offset, program->bytes.bytes + image->file_offset + skip, image->size - skip);
    if (!image->load_at && offset == JUMP_AT)
        memcpy(card + SIGNATURE_AT, signature, sizeof signature);
}

void nc_image_load(Machine *machine, const Program *program) {
    const NcImage *image = &nc_board(machine)->image;
    if (size_in_ram(image) > 0)
        memcpy(nc_ram(machine) + image->offset, program->bytes.bytes, size_in_ram(image));
    nc_image_fill_card(image, program, nc_card(machine).bytes);
}

bool nc_rom_load(Machine *machine, const Program *rom, Error *error) {
    const NcModel *model = nc_model(machine);
    size_t capacity = (size_t)model->rom_pages * NC_PAGE_SIZE;
    size_t start = rom->has_origin ? rom->origin : 0;
    size_t end = start + rom->bytes.size;
    if (end > capacity)
        return FAIL(error,
                    "%s: the ROM is %zu bytes, but the %s's is %zu (%zuK). Check that it is for "
                    "this model",
                    rom->name, end, model->name, capacity, capacity / KIB);
    if (end == 0 || (!rom->has_origin && end % NC_PAGE_SIZE != 0))
        return FAIL(error,
                    "%s: the ROM is %zu bytes, but the %s's is %zu (%zuK). Check that the dump is "
                    "whole, or pad a ROM of your own to a multiple of 16K",
                    rom->name, end, model->name, capacity, capacity / KIB);
    memcpy(nc_rom(machine) + start, rom->bytes.bytes, rom->bytes.size);
    return true;
}

static int place_in_rom(const Machine *machine, int page, uint16_t address) {
    // With no page given, only the code that runs from reset is known to be in the first one.
    if (page == NO_BANK)
        return address < NC_PAGE_SIZE ? NC_ROM : NO_BANK;
    return page < nc_model(machine)->rom_pages ? NC_ROM + page : NO_BANK;
}

static int place_in_program(const NcImage *image, int page, uint16_t address) {
    uint32_t end = image->offset + image->size;
    if (image->load_at)
        return address >= image->offset && address < end ? entry_bank(address) : NO_BANK;
    // Pages of padding are not on the card.
    page = MAX(page - (int)(image->file_offset / NC_PAGE_SIZE), 0);
    uint32_t offset = page * NC_PAGE_SIZE + address % NC_PAGE_SIZE;
    // The first page runs at C000. Anything in it that is built for elsewhere is copied to RAM.
    if (offset < image->offset || offset >= end || (page == 0 && address < NC_CARD_BASE))
        return NO_BANK;
    return NC_CARD + page;
}

Address nc_place(const Machine *machine, bool in_rom, int page, uint16_t address) {
    if (!in_rom && nc_disk_boot_wanted(machine))
        return address_in_bank(nc_disk_boot_place(machine, page, address), address);
    return address_in_bank(in_rom ? place_in_rom(machine, page, address)
                                  : place_in_program(&nc_board(machine)->image, page, address),
                           address);
}

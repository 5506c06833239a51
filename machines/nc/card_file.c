#include "machines/nc/card_file.h"

#include <string.h>

#include "machines/nc/loader.h"
#include "machines/nc/memory.h"

// The part of the card that the file holds, or can grow to hold.
typedef struct Window {
    size_t start, limit; // Offsets in the card.
    size_t file_offset;  // Of `start`.
} Window;

bool nc_card_file_check(const MachineConfig *config, Error *error) {
    // With a folder or a disk there is something else to save, and a changed card is told of then.
    if (!config->write_back || !config->program || !config->program->is_hex || config->files ||
        config->disk)
        return true;
    return FAIL(error,
                "%s: is Intel HEX, and --write-back cannot save a card in that form. Make it a "
                "binary (objcopy -I ihex -O binary), or leave out --write-back",
                config->program->name);
}

static Window find_window(const NcImage *image, size_t card_size) {
    if (!image->load_at)
        return (Window){image->offset, card_size, image->file_offset};
    // A file that stops short of the card would overwrite RAM if it grew to reach it.
    if (image->offset + image->size <= NC_CARD_BASE)
        return (Window){0};
    size_t first = MAX(image->offset, NC_CARD_BASE);
    return (Window){first - NC_CARD_BASE, NC_PAGE_SIZE, first - image->offset};
}

// One past the last byte from `start` up to `limit` that differs, or `start` if none does.
static size_t end_of_changes(const uint8_t *card, const uint8_t *loaded, size_t start,
                             size_t limit) {
    while (limit > start && card[limit - 1] == loaded[limit - 1])
        limit--;
    return limit;
}

static bool put_window(const Machine *machine, Window window, size_t end, const Saver *saver,
                       Error *error) {
    const Buffer *old = &machine->config.program->bytes;
    Region card = nc_card(machine);
    NcImage grown = nc_board(machine)->image;
    grown.size = end - window.start;
    // A file that grew to exactly the size of a smaller card would load as that card.
    if (window.file_offset + grown.size > old->size && nc_image_card_size(&grown) != card.size)
        grown.size++;

    Buffer file = {0};
    uint8_t *bytes = buffer_extend(&file, MAX(old->size, window.file_offset + grown.size));
    if (!bytes)
        return FAIL_OUT_OF_MEMORY(error);
    memcpy(bytes, old->bytes, old->size);
    memcpy(bytes + window.file_offset, card.bytes + window.start, grown.size);
    bool ok = saver->put(saver->context, "program", NULL, file.bytes, file.size, error);
    buffer_free(&file);
    return ok;
}

static bool check_nothing_left(const Machine *machine, Window window, const uint8_t *loaded,
                               Error *error) {
    Region card = nc_card(machine);
    size_t count = 0, first = 0;
    for (size_t at = 0; at < card.size; at++)
        if ((at < window.start || at >= window.limit) && card.bytes[at] != loaded[at] && !count++)
            first = at;
    return count == 0 ||
           FAIL(error,
                "%s: has no place for %zu of the card's changed bytes, the first at offset 0x%zX, "
                "so they are not saved. To keep them, use a card image that starts at 0xC000",
                machine->config.program->name, count, first);
}

bool nc_card_file_save(const Machine *machine, const Saver *saver, Error *error) {
    const Program *program = machine->config.program;
    if (!program)
        return true;
    const NcImage *image = &nc_board(machine)->image;
    Region card = nc_card(machine);
    Buffer loaded = {0};
    if (!buffer_extend(&loaded, card.size))
        return FAIL_OUT_OF_MEMORY(error);
    nc_image_fill_card(image, program, loaded.bytes);

    Window window = program->is_hex ? (Window){0} : find_window(image, card.size);
    size_t end = end_of_changes(card.bytes, loaded.bytes, window.start, window.limit);
    bool ok = (end == window.start || put_window(machine, window, end, saver, error)) &&
              check_nothing_left(machine, window, loaded.bytes, error);
    buffer_free(&loaded);
    return ok;
}

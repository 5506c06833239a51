#include "debug/screenshot.h"

#include <png.h>

#include "base/file.h"

enum { RGB_SIZE = 3 };

static bool encode_picture(const Picture *picture, Buffer *png, Error *error) {
    // The palette stops at the last colour in use, which lets libpng pack the pixels.
    size_t colours = 1;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
        colours = MAX(colours, picture->pixels[i] + 1U);
    uint8_t palette[COUNT_OF(picture->palette)][RGB_SIZE];
    for (size_t i = 0; i < colours; i++)
        for (size_t part = 0; part < RGB_SIZE; part++)
            palette[i][part] = picture->palette[i] >> 8 * (RGB_SIZE - 1 - part);

    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = picture->width,
                       .height = picture->height,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = colours};
    size_t start = png->size;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *bytes = buffer_extend(png, size);
    if (!bytes)
        return FAIL_OUT_OF_MEMORY(error);
    bool ok = png_image_write_to_memory(&image, bytes, &size, 0, picture->pixels, 0, palette);
    buffer_truncate(png, ok ? start + size : start);
    return ok || FAIL(error, "cannot encode the screen as a PNG: %s", image.message);
}

bool screenshot_encode(const Machine *machine, Buffer *png, Error *error) {
    if (!machine->type->screen_picture)
        return FAIL(error, "the %s machine has no screen to take a picture of",
                    machine->type->name);
    Picture picture = {0};
    bool ok = machine->type->screen_picture(machine, &picture)
                  ? encode_picture(&picture, png, error)
                  : FAIL_OUT_OF_MEMORY(error);
    picture_free(&picture);
    return ok;
}

bool screenshot_save(const Machine *machine, const char *path, Error *error) {
    Buffer png = {0};
    bool ok =
        screenshot_encode(machine, &png, error) && file_replace(path, png.bytes, png.size, error);
    buffer_free(&png);
    return ok;
}

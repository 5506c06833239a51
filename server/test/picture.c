#include "server/test/picture.h"

#include <png.h>
#include <unistd.h>

#include "base/file.h"
#include "debug/screenshot.h"

enum { MAX_PNG_SIZE = 16 << 20, RGB_SIZE = 3 };

static void compare_pixels(const uint8_t *rgb, const Picture *screen, Buffer *difference) {
    size_t total = (size_t)screen->width * screen->height, count = 0;
    for (size_t i = 0; i < total; i++, rgb += RGB_SIZE) {
        uint32_t expected = (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
        uint32_t found = screen->palette[screen->pixels[i]];
        if (expected != found && count++ == 0)
            buffer_printf(difference, "at x %zu, y %zu, expected #%06x, found #%06x",
                          i % screen->width, i / screen->width, expected, found);
    }
    if (count > 0)
        buffer_printf(difference, "; %zu of %zu pixels differ", count, total);
}

static bool compare_png(const Buffer *png, const Picture *screen, Buffer *difference,
                        Error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    Buffer rgb = {0};
    bool ok = png_image_begin_read_from_memory(&image, png->bytes, png->size);
    if (ok && (image.width != screen->width || image.height != screen->height)) {
        buffer_printf(difference, "expected %u by %u pixels, found %u by %u", image.width,
                      image.height, screen->width, screen->height);
    } else if (ok && buffer_extend(&rgb, (size_t)image.width * image.height * RGB_SIZE)) {
        image.format = PNG_FORMAT_RGB;
        image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
        ok = png_image_finish_read(&image, NULL, rgb.bytes, 0, NULL);
        if (ok)
            compare_pixels(rgb.bytes, screen, difference);
    }
    if (!ok)
        error_format(error, "cannot be read as a PNG: %s", image.message);
    else if (rgb.failed || difference->failed)
        ok = FAIL_OUT_OF_MEMORY(error);
    png_image_free(&image);
    buffer_free(&rgb);
    return ok;
}

static bool compare_file(const Machine *machine, const char *path, Buffer *difference,
                         Error *error) {
    Picture screen = {0};
    Buffer png = {0};
    bool ok = (machine->type->screen_picture(machine, &screen) || FAIL_OUT_OF_MEMORY(error)) &&
              file_read(path, MAX_PNG_SIZE, &png, error);
    if (ok && !compare_png(&png, &screen, difference, error)) {
        error_prefix(error, "%s", path);
        ok = false;
    }
    picture_free(&screen);
    buffer_free(&png);
    return ok;
}

static bool update(Trial *trial, const char *path, Error *error) {
    if (!screenshot_save(target_machine(trial->target), path, error))
        return false;
    buffer_printf(&trial->notes, "wrote %s\n", path);
    return true;
}

static bool judge_file(Trial *trial, const char *path, Error *error) {
    bool updates = trial->settings->updates_pictures;
    if (access(path, F_OK) != 0)
        return updates ? update(trial, path, error)
                       : FAIL(error, "%s: is not there; --update-pictures writes it", path);
    Buffer difference = {0};
    bool ok = compare_file(target_machine(trial->target), path, &difference, error);
    if (ok && difference.size > 0 && updates) {
        ok = update(trial, path, error);
    } else if (ok && difference.size > 0) {
        buffer_printf(&trial->failures, "picture %s: %s\n", path, buffer_text(&difference));
        trial->picture_differs = true;
    }
    buffer_free(&difference);
    return ok;
}

bool judge_picture(Trial *trial, const cJSON *expected, Error *error) {
    const MachineType *type = target_machine(trial->target)->type;
    if (!type->screen_picture)
        return FAIL(error, "the %s machine has no screen", type->name);
    Buffer path = {0};
    json_append_path(&trial->settings->suite->file, expected->valuestring, &path);
    bool ok =
        path.failed ? FAIL_OUT_OF_MEMORY(error) : judge_file(trial, buffer_text(&path), error);
    buffer_free(&path);
    return ok;
}

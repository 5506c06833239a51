// Gathers the files, hands each to its reader, and finishes the model.
#include "debug/symbols/draft.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/text_file.h"

typedef struct Input {
    char *path;
    Buffer text;
    size_t reader;
    bool in_rom;
    bool is_named; // By the user.
    dev_t device;
    ino_t inode;
} Input;

typedef struct Inputs {
    const DebugInfoRequest *request;
    Input *items;
    size_t count, capacity;
} Inputs;

static size_t stem_length(const char *path) {
    return (size_t)(path_extension(path) - path_base_name(path));
}

static bool same_stem(const char *path, const char *other) {
    return other && stem_length(path) == stem_length(other) &&
           strncasecmp(path_base_name(path), path_base_name(other), stem_length(path)) == 0;
}

static bool choose_reader(Input *input, Error *error) {
    for (input->reader = 0; reader_at(input->reader); input->reader++)
        if (reader_at(input->reader)->recognises(buffer_text(&input->text)))
            return true;
    Buffer titles = {0};
    for (size_t i = 0; reader_at(i); i++)
        buffer_printf(&titles, "%s%s", i ? ", " : "", reader_at(i)->title);
    error_format(error, "%s: is not debug information in a known format (%s)", input->path,
                 buffer_text(&titles));
    buffer_free(&titles);
    return false;
}

static bool add_input(Inputs *inputs, const char *path, bool in_rom, bool is_named, Error *error) {
    struct stat status = {0};
    bool exists = stat(path, &status) == 0;
    for (size_t i = 0; exists && i < inputs->count; i++)
        if (inputs->items[i].device == status.st_dev && inputs->items[i].inode == status.st_ino)
            return true;
    if (!array_reserve(&inputs->items, &inputs->capacity, inputs->count + 1, sizeof(Input)))
        return FAIL_OUT_OF_MEMORY(error);
    Input input = {strdup(path), {0}, 0, in_rom, is_named, status.st_dev, status.st_ino};
    if (!input.path)
        return FAIL_OUT_OF_MEMORY(error);
    if (text_file_read(inputs->request->root, path, &input.text, error) &&
        choose_reader(&input, error)) {
        inputs->items[inputs->count++] = input;
        return true;
    }
    free(input.path);
    buffer_free(&input.text);
    return false;
}

static bool has_known_extension(const char *name) {
    for (size_t i = 0; reader_at(i); i++)
        for (const char *const *extension = reader_at(i)->extensions; *extension; extension++)
            if (strcasecmp(path_extension(name), *extension) == 0)
                return true;
    return false;
}

static void add_inputs_beside(Inputs *inputs, const char *image, bool in_rom, Buffer *warnings) {
    if (!image)
        return;
    Buffer path = {0};
    path_append_folder(&path, image);
    DIR *folder = opendir(buffer_text(&path));
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (!same_stem(entry->d_name, image) || !has_known_extension(entry->d_name))
            continue;
        buffer_clear(&path);
        buffer_append(&path, image, (size_t)(path_base_name(image) - image));
        buffer_append_text(&path, entry->d_name);
        Error error;
        if (!add_input(inputs, buffer_text(&path), in_rom, false, &error) && warnings) {
            text_append_printable(warnings, error.message, strlen(error.message));
            buffer_append_byte(warnings, '\n');
        }
    }
    if (folder)
        closedir(folder);
    buffer_free(&path);
}

static bool gather(Inputs *inputs, Buffer *warnings, Error *error) {
    const DebugInfoRequest *request = inputs->request;
    for (size_t i = 0; i < request->symbol_path_count; i++) {
        const char *path = request->symbol_paths[i];
        bool in_rom = request->rom_path &&
                      (!request->program_path || (same_stem(path, request->rom_path) &&
                                                  !same_stem(path, request->program_path)));
        if (!add_input(inputs, path, in_rom, true, error))
            return false;
    }
    add_inputs_beside(inputs, request->program_path, false, warnings);
    add_inputs_beside(inputs, request->rom_path, true, warnings);
    return true;
}

// The order in which a folder lists its files must not show in the result.
static int compare_inputs(const void *left, const void *right) {
    const Input *a = left;
    const Input *b = right;
    if (a->reader != b->reader)
        return compare_numbers((int64_t)a->reader, (int64_t)b->reader);
    return a->is_named != b->is_named ? b->is_named - a->is_named : strcmp(a->path, b->path);
}

static DebugInfo *build(Inputs *inputs, Buffer *warnings, Error *error) {
    static void (*const steps[])(Builder *) = {merge_files, merge_lines, merge_symbols,
                                               classify_symbols};
    Builder builder;
    builder_init(&builder, inputs->request, warnings);
    sort_array(inputs->items, inputs->count, sizeof(Input), compare_inputs);
    for (size_t i = 0; i < inputs->count && !builder.failed; i++) {
        Input *input = &inputs->items[i];
        builder_begin_file(&builder, input->path, input->in_rom);
        if (input->text.size > 0)
            reader_at(input->reader)->read(&builder, (char *)input->text.bytes);
        else if (input->is_named)
            builder_warn(&builder, 0, "is empty; check that the build succeeded");
        buffer_free(&input->text);
    }
    for (size_t i = 0; i < COUNT_OF(steps) && !builder.failed; i++)
        steps[i](&builder);
    DebugInfo *info = NULL;
    if (!builder.failed && model_index(builder.info)) {
        info = builder.info;
        builder.info = NULL;
    } else {
        (void)FAIL_OUT_OF_MEMORY(error);
    }
    builder_free(&builder);
    return info;
}

DebugInfo *debug_info_load(const DebugInfoRequest *request, Buffer *warnings, Error *error) {
    Inputs inputs = {.request = request};
    DebugInfo *info = gather(&inputs, warnings, error) ? build(&inputs, warnings, error) : NULL;
    for (size_t i = 0; i < inputs.count; i++) {
        free(inputs.items[i].path);
        buffer_free(&inputs.items[i].text);
    }
    free(inputs.items);
    return info;
}

#include "debug/symbols/source_finder.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/file.h"
#include "debug/symbols/hash.h"
#include "debug/symbols/text_file.h"

// A listing is often in a build folder some way below the one where the assembler ran.
enum { PARENTS_TRIED = 3 };

typedef struct Search {
    const DebugInfoRequest *request;
    const SourceQuery *query;
    SourceMatch best;
    size_t best_changes;
    bool shortened; // Folders have been dropped from the name.
} Search;

uint32_t source_fingerprint(const char *line) {
    uint32_t hash = HASH_START;
    for (; *line; line++)
        if (*line > ' ' && *line <= '~')
            hash = hash_byte(hash, *line);
    return hash == UNKNOWN_LINE ? HASH_START : hash;
}

// Counts the lines that differ from the listing's. False if the file cannot be read.
static bool compare_text(const SourceQuery *query, const char *path, size_t *changes,
                         uint32_t *first_changed_line) {
    Buffer text = {0};
    Error ignored;
    bool ok = query->fingerprint_count == 0 || text_file_read(NULL, path, &text, &ignored);
    char *rest = (char *)text.bytes;
    for (size_t i = 0; ok && i < query->fingerprint_count; i++) {
        const char *line = text_file_next_line(&rest);
        uint32_t expected = query->fingerprints[i];
        if (expected != UNKNOWN_LINE && expected != source_fingerprint(line ? line : "") &&
            (*changes)++ == 0)
            *first_changed_line = (uint32_t)i + 1;
    }
    buffer_free(&text);
    return ok;
}

static bool is_settled(const Search *search) {
    return search->best.found && search->best_changes == 0;
}

static void consider(Search *search, const char *path) {
    char real[PATH_MAX];
    struct stat status;
    Error ignored;
    size_t changes = 0;
    uint32_t first_changed_line = 0;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !realpath(path, real) ||
        strcmp(real, buffer_text(&search->best.path)) == 0 ||
        !file_check_below(search->request->root, real, &ignored) ||
        !compare_text(search->query, real, &changes, &first_changed_line))
        return;
    if (search->best.found && changes >= search->best_changes)
        return;
    // A namesake from another folder is worse than no source at all.
    if (search->shortened && changes > search->query->fingerprint_count / 2)
        return;
    buffer_clear(&search->best.path);
    buffer_append_text(&search->best.path, real);
    search->best.found = true;
    search->best.first_changed_line = first_changed_line;
    search->best_changes = changes;
}

// Appends one part of a name to a folder, in the case that the folder has it. False if it has not.
static bool descend(Buffer *path, const char *part, size_t length) {
    struct stat status;
    size_t folder_size = path->size;
    buffer_printf(path, "/%.*s", (int)length, part);
    if (stat(buffer_text(path), &status) == 0)
        return true;
    buffer_truncate(path, folder_size);
    DIR *folder = opendir(buffer_text(path));
    if (!folder)
        return false;
    const struct dirent *entry = readdir(folder);
    while (entry && !(strlen(entry->d_name) == length && !strncasecmp(entry->d_name, part, length)))
        entry = readdir(folder);
    bool found = entry != NULL;
    if (found)
        buffer_printf(path, "/%s", entry->d_name);
    closedir(folder);
    return found;
}

static void try_in_folder(Search *search, const char *folder, const char *name) {
    if (is_settled(search))
        return;
    Buffer path = {0};
    buffer_append_text(&path, folder);
    bool exists = true;
    while (exists && *name) {
        size_t length = strcspn(name, "/");
        exists = descend(&path, name, length);
        name += length + (name[length] == '/');
    }
    if (exists && !path.failed)
        consider(search, buffer_text(&path));
    buffer_free(&path);
}

static void try_beside(Search *search, const char *file, int levels_up, const char *name) {
    if (!file)
        return;
    Buffer folder = {0};
    path_append_folder(&folder, file);
    for (int i = 0; i < levels_up; i++)
        buffer_append_text(&folder, "/..");
    if (!folder.failed)
        try_in_folder(search, buffer_text(&folder), name);
    buffer_free(&folder);
}

static void try_everywhere(Search *search, const char *name) {
    const DebugInfoRequest *request = search->request;
    for (size_t i = 0; i < request->source_folder_count; i++)
        try_in_folder(search, request->source_folders[i], name);
    try_beside(search, search->query->named_in, 0, name);
    try_beside(search, search->query->included_by, 0, name);
    try_beside(search, request->program_path, 0, name);
    try_in_folder(search, ".", name);
    for (int levels = 1; levels <= PARENTS_TRIED; levels++)
        try_beside(search, search->query->named_in, levels, name);
}

static void guess(const char *named_in, const char *name, Buffer *path) {
    char real[PATH_MAX];
    if (name[0] != '/') {
        path_append_folder(path, realpath(named_in, real) ? real : named_in);
        buffer_append_byte(path, '/');
    }
    buffer_append_text(path, name);
}

SourceMatch source_find(const DebugInfoRequest *request, const SourceQuery *query) {
    Search search = {.request = request, .query = query};
    char *name = strndup(query->name, PATH_MAX);
    if (!name)
        return (SourceMatch){.path.failed = true};
    for (char *slash = name; (slash = strchr(slash, '\\'));)
        *slash = '/';
    if (name[0] == '/')
        consider(&search, name);
    for (const char *tail = name; tail && !is_settled(&search); tail = strchr(tail, '/')) {
        tail += strspn(tail, "/");
        try_everywhere(&search, tail);
        search.shortened = true;
    }
    if (!search.best.found)
        guess(query->named_in, name, &search.best.path);
    free(name);
    return search.best;
}

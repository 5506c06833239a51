#include "debug/target/host_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"

static bool read_disk(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    while (size > 0 && offset <= INT64_MAX - size) {
        ssize_t count = pread(*(int *)context, bytes, size, (off_t)offset);
        if (count < 0 && errno == EINTR)
            continue;
        if (count <= 0)
            break;
        bytes += count;
        offset += (uint64_t)count;
        size -= (size_t)count;
    }
    return size == 0;
}

bool disk_open(Disk *disk, const char *root, const char *path, Error *error) {
    struct stat status;
    if (!file_check_below(root, path, error))
        return false;
    int *file = malloc(sizeof *file);
    if (!file)
        return FAIL_OUT_OF_MEMORY(error);
    *disk = (Disk){.name = path, .read = read_disk, .context = file};
    *file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (*file < 0 || fstat(*file, &status) != 0)
        return FAIL(error, "%s: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return FAIL(error, "%s: is not a disk image%s", path,
                    S_ISDIR(status.st_mode) ? "; give a folder with --files" : "");
    disk->size = (uint64_t)status.st_size;
    return disk->size > 0 || FAIL(error, "%s: is empty", path);
}

void disk_close(Disk *disk) {
    const int *file = disk->context;
    if (file && *file >= 0)
        close(*file);
    free(disk->context);
    *disk = (Disk){0};
}

// In UTC, so that a run does not depend on the host's time zone.
static DateTime date_of(time_t time) {
    struct tm fields;
    if (!gmtime_r(&time, &fields))
        return (DateTime){.year = 1970, .month = 1, .day = 1};
    return calendar_from_fields(&fields);
}

typedef struct FolderReader {
    Folder *folder;
    const char *root;
    size_t capacity;
    size_t total_bytes;
} FolderReader;

static bool add_file(FolderReader *reader, const char *path, Error *error) {
    Folder *folder = reader->folder;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return true;
    if (folder->count == MAX_FOLDER_FILES ||
        (uintmax_t)status.st_size > MAX_FOLDER_BYTES - reader->total_bytes)
        return FAIL(error, "%s: holds more than %d files or %d MiB; offer a smaller folder",
                    folder->name, MAX_FOLDER_FILES, MAX_FOLDER_BYTES >> 20);
    if (!array_reserve(&folder->files, &reader->capacity, folder->count + 1, sizeof(FolderFile)))
        return FAIL_OUT_OF_MEMORY(error);
    FolderFile *file = &folder->files[folder->count++];
    *file =
        (FolderFile){.name = strdup(path_base_name(path)), .modified = date_of(status.st_mtime)};
    bool ok = (file->name || FAIL_OUT_OF_MEMORY(error)) &&
              file_check_below(reader->root, path, error) &&
              file_read(path, MAX_FOLDER_BYTES - reader->total_bytes, &file->bytes, error);
    reader->total_bytes += file->bytes.size;
    return ok;
}

static int compare_names(const void *left, const void *right) {
    return strcmp(((const FolderFile *)left)->name, ((const FolderFile *)right)->name);
}

bool folder_read(Folder *folder, const char *root, const char *path, Error *error) {
    FolderReader reader = {.folder = folder, .root = root};
    *folder = (Folder){.name = path};
    if (!file_check_below(root, path, error))
        return false;
    DIR *listing = opendir(path);
    if (!listing)
        return FAIL(error, "%s: %s", path, strerror(errno));
    Buffer file_path = {0};
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));) {
        if (entry->d_name[0] == '.')
            continue;
        buffer_clear(&file_path);
        buffer_printf(&file_path, "%s/%s", path, entry->d_name);
        ok = file_path.failed ? FAIL_OUT_OF_MEMORY(error)
                              : add_file(&reader, buffer_text(&file_path), error);
    }
    closedir(listing);
    buffer_free(&file_path);
    if (ok && folder->count > 0)
        qsort(folder->files, folder->count, sizeof(FolderFile), compare_names);
    return ok;
}

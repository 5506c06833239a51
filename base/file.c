#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777, TEMPORARY_NAME_TRIES = 100, MAX_LINKS = 40 };

const char *path_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *name = path_base_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

void path_append_folder(Buffer *out, const char *path) {
    size_t length = (size_t)(path_base_name(path) - path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    if (length == 0)
        buffer_append_byte(out, '.');
    else
        buffer_append(out, path, length);
}

static bool read_open_file(int file, size_t limit, Buffer *contents, Error *error) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return FAIL(error, "%s", strerror(errno));
    if (!S_ISREG(status.st_mode))
        return FAIL(error,
                    S_ISDIR(status.st_mode) ? "is a folder, not a file" : "is not a regular file");
    if ((uintmax_t)status.st_size > limit)
        return FAIL(error, "is %jd bytes; the limit is %zu", (intmax_t)status.st_size, limit);
    size_t left = (size_t)status.st_size;
    uint8_t *next = buffer_extend(contents, left);
    if (!next)
        return FAIL_OUT_OF_MEMORY(error);
    while (left > 0) {
        ssize_t count = read(file, next, left);
        if (count < 0 && errno == EINTR)
            continue;
        if (count <= 0)
            return FAIL(error, "%s", count ? strerror(errno) : "shrank while it was being read");
        next += count;
        left -= (size_t)count;
    }
    return true;
}

bool file_read(const char *path, size_t limit, Buffer *contents, Error *error) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return FAIL(error, "%s: %s", path, strerror(errno));
    size_t old_size = contents->size;
    bool ok = read_open_file(file, limit, contents, error);
    close(file);
    if (!ok) {
        buffer_truncate(contents, old_size);
        error_prefix(error, "%s", path);
    }
    return ok;
}

// Writes everything and closes the file. Returns 0 or an errno value.
static int write_and_close(int file, const uint8_t *bytes, size_t size, bool sync) {
    int cause = 0;
    while (size > 0 && !cause) {
        ssize_t count = write(file, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (errno != EINTR) {
            cause = errno;
        }
    }
    if (!cause && sync && fsync(file) != 0)
        cause = errno;
    if (close(file) != 0 && !cause)
        cause = errno;
    return cause;
}

static int replace_regular_file(const char *path, const struct stat *old, const void *bytes,
                                size_t size) {
    char temporary[PATH_MAX + 32];
    int folder_length = (int)(path_base_name(path) - path);
    mode_t mode = old ? old->st_mode & PERMISSION_BITS : NEW_FILE_MODE;
    int file = -1;
    for (int attempt = 0; file < 0; attempt++) {
        // The file's own name may be too long to add to.
        snprintf(temporary, sizeof temporary, "%.*s.z80dbg-%ld-%d.tmp", folder_length, path,
                 (long)getpid(), attempt);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (file < 0 && (errno != EEXIST || attempt == TEMPORARY_NAME_TRIES))
            return errno;
    }
    int cause = write_and_close(file, bytes, size, true);
    if (!cause && old && chmod(temporary, mode) != 0)
        cause = errno;
    if (!cause && rename(temporary, path) != 0)
        cause = errno;
    if (cause)
        unlink(temporary);
    return cause;
}

// Finds the name at the end of a chain of links, which need not exist. Returns 0 or an errno value.
static int follow_links(const char *path, char end[PATH_MAX]) {
    if (snprintf(end, PATH_MAX, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    for (int links = 0; links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        ssize_t length = readlink(end, target, sizeof target);
        if (length <= 0)
            return 0;
        size_t kept = target[0] == '/' ? 0 : (size_t)(path_base_name(end) - end);
        if (kept + (size_t)length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(end + kept, target, (size_t)length);
        end[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

// For a device or a pipe, which renaming over would destroy. A pipe with no reader is refused.
static int write_through(const char *path, const void *bytes, size_t size) {
    int file = open(path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return errno;
    if (fcntl(file, F_SETFL, 0) == 0)
        return write_and_close(file, bytes, size, false);
    int cause = errno;
    close(file);
    return cause;
}

bool file_replace(const char *path, const void *bytes, size_t size, Error *error) {
    char end[PATH_MAX];
    struct stat old;
    bool exists = stat(path, &old) == 0;
    int cause;
    if (exists && !S_ISREG(old.st_mode)) {
        cause = write_through(path, bytes, size);
    } else {
        cause = follow_links(path, end);
        if (!cause)
            cause = replace_regular_file(end, exists ? &old : NULL, bytes, size);
    }
    return !cause || FAIL(error, "%s: cannot write: %s", path, strerror(cause));
}

// Resolves the path or, when nothing has that name, the folder that would hold it.
static bool resolve_nearest(const char *path, char resolved[PATH_MAX]) {
    struct stat status;
    if (realpath(path, resolved))
        return true;
    // Neither a broken link nor ".." after a missing folder leads to a place that can be checked.
    if (errno != ENOENT || lstat(path, &status) == 0 || strcmp(path_base_name(path), "..") == 0)
        return false;
    Buffer folder = {0};
    path_append_folder(&folder, path);
    bool ok = !folder.failed && strcmp(buffer_text(&folder), path) != 0 &&
              resolve_nearest(buffer_text(&folder), resolved);
    buffer_free(&folder);
    return ok;
}

bool file_check_below(const char *root, const char *path, Error *error) {
    char real_root[PATH_MAX];
    char real_path[PATH_MAX];
    if (!root)
        return true;
    if (!realpath(root, real_root))
        return FAIL(error, "%s: %s", root, strerror(errno));
    size_t length = strcmp(real_root, "/") == 0 ? 0 : strlen(real_root);
    if (!resolve_nearest(path, real_path))
        return FAIL(error,
                    "%s: cannot be followed, so may be outside %s; check its folders and links",
                    path, real_root);
    if (strncmp(real_path, real_root, length) == 0 &&
        (real_path[length] == '/' || real_path[length] == '\0'))
        return true;
    return FAIL(error, "%s: is outside %s; start the server with --root to reach it", path,
                real_root);
}

bool file_is_same(const char *a, const char *b) {
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

// Host files: whole reads with a limit, atomic writes, and confinement below a root folder.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

// Appends the file to `contents`. Refuses anything but a regular file of at most `limit` bytes.
bool file_read(const char *path, size_t limit, Buffer *contents, Error *error);

// Replaces the file, or the file that it links to, so that a crash leaves the old or the new whole.
bool file_replace(const char *path, const void *bytes, size_t size, Error *error);

// Succeeds if `path`, which need not exist yet, lies below `root` once symbolic links are resolved.
// A NULL root allows every path.
bool file_check_below(const char *root, const char *path, Error *error);

// The part after the last slash, and the part from that name's last dot ("" if it has none).
const char *path_base_name(const char *path);
const char *path_extension(const char *path);

// Appends the folder that holds `path`, with no final slash: "." for a bare name.
void path_append_folder(Buffer *out, const char *path);

// True if both paths lead to one file that exists. Either may be NULL.
bool file_is_same(const char *a, const char *b);

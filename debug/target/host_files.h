// The user's disk image and folder, as a machine is given them.
#pragma once

#include "machines/config.h"

enum { MAX_FOLDER_FILES = 4096, MAX_FOLDER_BYTES = 64 << 20 };

// A NULL root allows every path. Both borrow the path, and must be closed even after a failure.

bool disk_open(Disk *disk, const char *root, const char *path, Error *error);
void disk_close(Disk *disk);

bool folder_read(Folder *folder, const char *root, const char *path, Error *error);

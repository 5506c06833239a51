// A file that takes what a machine sends to one of its ports. Writes are not buffered, so another
// program can follow the file.
#pragma once

#include "server/relay.h"

// All zeroes is a file that is not open, and that ignores what is written.
typedef struct OutputFile {
    char *name;
    int file;
    Relay *relay;
    bool failed; // A write has failed, which was logged.
} OutputFile;

// Succeeds if a remote client may ask for this: a plain file, new or old, below `root`.
bool output_file_check_confined(const char *root, const char *path, Error *error);

// Creates or empties the file. A NULL path is standard output.
bool output_file_open(OutputFile *output, const char *path, Error *error);

// From now on, what a pipe's reader leaves for too long is dropped. Otherwise a write waits.
bool output_file_stop_waiting(OutputFile *output, Error *error);

void output_file_write(OutputFile *output, const uint8_t *bytes, size_t size);

// False if anything was lost.
bool output_file_close(OutputFile *output);

// A WAV file that takes CHANNEL_SOUND. Its header is brought up to date with every write, so the
// file plays even if the process is killed. A pipe gets a header that gives the greatest length.
#pragma once

#include "server/output_file.h"

// All zeroes is a file that is not open, and that ignores what is written.
typedef struct WavFile {
    OutputFile output;
    bool is_plain_file;
    uint32_t data_size;
} WavFile;

// Creates or empties the file. Close it whether or not this succeeds.
bool wav_file_open(WavFile *wav, const char *path, Error *error);
void wav_file_write(WavFile *wav, const uint8_t *samples, size_t size);

// False if anything was lost, which has been logged.
bool wav_file_close(WavFile *wav);

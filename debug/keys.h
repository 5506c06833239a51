// The text of --keys and `monitor keys`: UTF-8 characters, the escapes \n \t \\ \{ \}, and names in
// braces: {stop}, {ctrl+c}, {wait 0.5}, {hold shift} and {release shift}. Names ignore case.
#pragma once

#include "debug/target.h"

// All zeroes is empty.
typedef struct KeyStrokes {
    KeyStroke *items;
    size_t count, capacity;
} KeyStrokes;

// Appends the strokes for all of the text or, if any of it is wrong for this machine, for none.
bool keys_parse(const MachineType *type, const char *text, KeyStrokes *strokes, Error *error);
void keys_free(KeyStrokes *strokes);

// Appends the names of the machine's keys, with commas between them.
void keys_append_names(const MachineType *type, Buffer *out);

// Parses the text and sends it.
bool keys_type(Target *target, const char *text, Error *error);

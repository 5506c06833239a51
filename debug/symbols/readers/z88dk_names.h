// What z88dk's map and listings share: the names of sources and sections, and the anchors by which
// the map tells a listing where its labels went.
#pragma once

#include "debug/symbols/readers/statement.h"

// "main.c" of "main.c::add::1::2", which also names a function and a scope.
Word z88dk_source_name(Word name);
bool z88dk_is_c_source(Word name);

// Sections of variables, whose first values may be loaded somewhere else.
bool z88dk_section_is_writable(Word section);
bool z88dk_section_holds_data(Word section);

// The linker's own symbols belong to the module with an empty name.
void z88dk_set_anchor(Builder *builder, Word module, Word name, Location location);
bool z88dk_find_anchor(Builder *builder, Word module, Word name, Location *location);

// The records of an SDCC .cdb file, shared by the parts of its reader.
#pragma once

#include "debug/symbols/c_code.h"
#include "debug/symbols/c_source.h"

// An F: or S: record. The strings point into the file's text.
typedef struct CdbSymbol {
    const char *scope; // "G", "Fmodule" or "Lmodule.function".
    const char *name;
    unsigned level, block;
    const CType *type;
    bool is_function; // An F: record. Its locals follow it.
    bool has_address;
    uint16_t address;
    CLocation home; // A stack offset is as the file gives it.
} CdbSymbol;

// Where an instruction is, or where a C line starts.
typedef struct CdbPlace {
    const char *name; // The module of an instruction, or the file of a line.
    uint32_t line;
    uint16_t address;
} CdbPlace;

typedef struct CdbPlaces {
    CdbPlace *items;
    size_t count, capacity;
} CdbPlaces;

typedef struct Cdb {
    Builder *builder;
    NameTable addresses; // By the name in an L: record.
    CdbPlaces instructions, lines;
    Callee *callees;
    NameTable type_numbers; // Indexes into `types`, by spelling, for the current module.
    CType **types;
    size_t type_count, type_capacity;
    CType *last_type;

    // The current module.
    const char *module;
    CdbSymbol *symbols;
    size_t symbol_count, symbol_capacity;
    NameTable callable;
    CUnit *unit;
} Cdb;

// Zeroed memory in the model. NULL, with the failure noted, if there is none.
void *cdb_allocate(Cdb *cdb, size_t size);
CVariable *cdb_new_variable(Cdb *cdb, const CdbSymbol *symbol);

// Parses "({2}DG,SI:S)" and moves past it. NULL if it is malformed. `member` takes a bit field's
// place.
const CType *cdb_parse_type(Cdb *cdb, char **text, CMember *member);
// Parses a T: record from the tag on.
bool cdb_parse_struct(Cdb *cdb, char *text);

// Adds the current module's functions and lines.
void cdb_add_functions(Cdb *cdb);

// A function that is being added.
typedef struct CdbFunction {
    CFunction *model;
    Code code;
    const CSource *source; // NULL unless it has the definition.
    CDefinition definition;
    bool has_exact_lines;
} CdbFunction;

void cdb_add_locals(Cdb *cdb, CdbFunction *function);

// A breakpoint as the client knows it, for the files that implement dap/breakpoints.h.
//
// An entry keeps what was asked for, so that it can be placed again in a program that has changed.
// It stands for any number of the target's breakpoints, which share one count of hits.
#pragma once

#include "dap/breakpoints.h"
#include "debug/breakpoint.h"

typedef enum EntryKind { ENTRY_LINE, ENTRY_FUNCTION, ENTRY_INSTRUCTION, ENTRY_DATA } EntryKind;

typedef struct Entry {
    struct Entry *next;
    int id;

    // What was asked for. No text is NULL.
    EntryKind kind;
    char *place; // A path, a name, an instruction reference or a data id.
    uint32_t line;
    int64_t offset;
    unsigned accesses; // ACCESS_READ and ACCESS_WRITE, or 0 if the client did not say.
    char *condition, *hit_condition, *log_message;

    // What came of it.
    int *placed; // The target's ids.
    size_t placed_count, placed_capacity;
    uint32_t actual_line; // Where a line's breakpoint went; 0 if it has no code.
    cJSON *outcome;       // The protocol's Breakpoint.
    uint64_t hits;
} Entry;

// Places the entry afresh, and writes its outcome.
void entry_place(DapSession *session, Entry *entry);
void entry_lift(DapSession *session, Entry *entry);

// True for text such as "out 0x10-0x13", even if the ports in it are wrong.
bool dap_names_ports(const char *text);

// Each sets the accesses, the address and the length.
bool dap_resolve_ports(const Target *target, const char *text, Breakpoint *breakpoint,
                       Error *error);
bool dap_resolve_data(const Target *target, const char *data_id, unsigned accesses,
                      Breakpoint *breakpoint, Error *error);

// Reads `accessType`, leaving `*accesses` alone if there is none.
bool dap_get_access_type(const cJSON *object, unsigned *accesses, Error *error);

void dap_add_exception_filters(DapSession *session, cJSON *capabilities);

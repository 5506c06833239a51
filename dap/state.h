// The inside of a session, for the files of this folder.
#pragma once

#include <cJSON.h>

#include "dap/framing.h"
#include "dap/session.h"

enum { DAP_THREAD_ID = 1, DAP_LISTINGS = 16 };

// What the client said of itself in `initialize`.
typedef struct DapClientTraits {
    int first_line; // 0 or 1.
    int first_column;
    bool paths_are_uris;
    bool shows_types;
    bool takes_memory_references;
    bool takes_invalidated_events;
    bool takes_memory_events;
} DapClientTraits;

typedef struct DapBreakpoints DapBreakpoints;
typedef struct DapReferences DapReferences;

struct DapSession {
    DapHost host;
    DapFramer framer;
    int last_seq;
    cJSON *events; // Those waiting for dap_flush_events().
    bool out_of_memory;
    bool is_leaving; // The response in hand is the last.
    bool has_ended;

    bool is_initialized;
    DapClientTraits traits;

    Target *target; // NULL until a launch or an attach succeeds.
    Client client;
    bool launched; // The target is this session's own.
    bool stop_on_entry;
    bool no_debug;
    bool is_configured; // `configurationDone` has come.
    bool has_terminated;
    cJSON *launch_arguments;

    Address listings[DAP_LISTINGS]; // Where the latest disassembled sources start.
    size_t listing_count;

    // Counts each time that frames and variables go out of date, so that old references are
    // refused.
    unsigned generation;
    DapBreakpoints *breakpoints; // Made on first use by the file that owns each.
    DapReferences *references;
};

// Where the T-states went: by address, by routine and by call. Each is charged exactly once.
//
// A jump into another routine counts as a call that ends with its caller's. An interrupt is a call
// from the code that it interrupts. Recursion adds to an inclusive cost only once.
#pragma once

#include "debug/measure/table.h"
#include "debug/tracer.h"

typedef struct ProfileRoutine {
    uint64_t key;
    const Symbol *symbol; // NULL for code with no name, and for halted time.
    Address entry;
    bool is_halt;
    uint64_t self, inclusive, calls;
    uint32_t active; // How many of its calls are in progress.
} ProfileRoutine;

// Routines are named by their index in the table.
typedef struct ProfileCost {
    uint64_t key;
    uint32_t routine;
    Address address;
    uint64_t cost;
} ProfileCost;

typedef struct ProfileCall {
    uint64_t key;
    uint32_t site; // The index of the caller's ProfileCost.
    uint32_t callee;
    uint64_t count, inclusive;
} ProfileCall;

// It must not move, and borrows from the target's debug information, so a reload ends its use.
typedef struct Profile {
    Tracer tracer; // For target_add_tracer() or history_walk().
    uint64_t total;
    Table routines, costs, calls;

    Table places;
    struct ProfileFrame *frames;
    size_t frame_count, frame_capacity;
    uint32_t last_site;
    bool failed;
} Profile;

void profile_init(Profile *profile);
void profile_free(Profile *profile);

// Ends the calls in progress, which completes the inclusive costs.
bool profile_finish(Profile *profile, Error *error);

void profile_append_name(const ProfileRoutine *routine, Buffer *out);

// Writes a finished profile in callgrind's format. Paths below `folder`, which may be NULL, are
// relative to it: callgrind_annotate lists a routine twice if its path has the working folder.
void profile_write_callgrind(const Profile *profile, const Target *target, const char *folder,
                             Buffer *out);

// A Mark 2 for tests of the board. It runs a BIOS of the test's own, so no firmware is involved.
#pragma once

#include "machines/mark2/board.h"
#include "tests/support/test.h"

enum {
    RIG_RESULTS = 0x3000, // HL points here when the test's code starts.
    RIG_SECOND = 5000000, // With an erased EEPROM.
    RIG_MAX_SETTINGS = 4,
};

// It starts as zeros. A test may fill in `config` before it starts the machine.
typedef struct Rig {
    Machine *machine;
    MachineConfig config;
    Setting settings[RIG_MAX_SETTINGS];
    Program rom, program;
    Error error;
    Buffer output[CHANNEL_COUNT];
    Buffer text; // Holds the string that was last returned.
} Rig;

Setting *rig_set(Rig *rig, const char *flag, const char *value);
void rig_give_program(Rig *rig, const char *name, const void *bytes, size_t size);

// Builds bios.bin and its listing for the revision that is set. The code starts at `boot` in IM 1
// with interrupts off, and defines `irq` if it uses them. `call keep` stores A as the next result.
// The CPU halts for good after the last line.
void rig_give_bios(Rig *rig, const char *code);

// False, with `error` set, if the machine is refused.
bool rig_create(Rig *rig);
// Gives the BIOS and creates the machine, which must succeed.
void rig_start(Rig *rig, const char *code);
// Leaves zeros, ready for another machine.
void rig_free(Rig *rig);

// Runs for this many T-states, or until the CPU is stuck or there is a notice.
void rig_run(Rig *rig, uint64_t duration);

// The first `count` results, as "01 02 ff".
const char *rig_results(Rig *rig, unsigned count);
const char *rig_screen(Rig *rig);

// One event of this kind for each byte.
void rig_send(Rig *rig, EventKind kind, const void *bytes, size_t size);
void rig_control(Rig *rig, const char *name, const char *choice);

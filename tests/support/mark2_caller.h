// A Mark 2 with the built-in firmware, running a few lines of Z80 code that call it.
#pragma once

#include "machines/mark2/firmware/variables.h"
#include "tests/support/test.h"

// A caller's origin, and free memory for its results.
enum { MARK2_CALLER_ORIGIN = 0x0100, MARK2_CALLER_DATA = 0x4000 };

// Assembles `code` and enters it, on a board with the rest of `config`, which may be NULL.
// Statements end in '|', and a RET is added. Only one such machine may exist at a time.
Machine *mark2_caller_start(const char *code, const MachineConfig *config);

// Runs for this long, or until there is a notice or the CPU is stuck.
NoticeKind mark2_caller_run(Machine *machine, unsigned milliseconds);

// Starts the code, and fails the test unless it returns.
Machine *mark2_caller_complete(const char *code, const MachineConfig *config);

// The screen without its trailing empty lines, valid until the next call.
const char *mark2_caller_screen(const Machine *machine);

// A card with one partition, which holds `contents` as BOOT.Z8B in scattered clusters.
enum { MARK2_CALLER_PARTITION = 64 };
const Disk *mark2_caller_card(bool fat32, const uint8_t *contents, size_t size);

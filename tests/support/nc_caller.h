// An NC100 with the built-in firmware, running a few lines of Z80 code that call it.
#pragma once

#include "machines/nc/board.h"
#include "tests/support/test.h"

enum { CALLER_ORIGIN = 0x4000 };

// Assembles `code` at CALLER_ORIGIN and enters it. Statements end in '|' or a newline, the
// firmware's entries have their names, and a RET is added. With NULL there is no program.
Machine *caller_start(const char *code);

// The same, for a machine with these settings. They must outlive it.
Machine *caller_start_with_settings(const char *code, const Setting *settings, size_t count);

// Queues keys written as for --keys.
void caller_type(Machine *machine, const char *keys);

// Runs for this many hundredths of a second, or until there is a notice.
NoticeKind caller_run(Machine *machine, unsigned ticks);

// Runs on past each misuse, and fails the test unless the code returns.
void caller_finish(Machine *machine);

// Starts the code, types the keys, and fails the test unless the code returns.
Machine *caller_complete(const char *code, const char *keys);

// The same, for code that breaks a rule on purpose: it runs on past each misuse.
Machine *caller_complete_despite_misuse(const char *code, const char *keys);

// Compares the screen's text, without its trailing empty lines.
void caller_assert_screen(const Machine *machine, const char *expected);

static inline Z80 *caller_cpu(const Machine *machine) {
    return &nc_board(machine)->z80;
}

static inline bool caller_flag(const Machine *machine, uint8_t flag) {
    return caller_cpu(machine)->af & flag;
}

static inline uint16_t caller_word(const Machine *machine, uint16_t address) {
    return make_pair(machine_peek(machine, address + 1), machine_peek(machine, address));
}

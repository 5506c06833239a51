// A program under a Target, driven as a debugger would drive it.
#pragma once

#include "debug/backtrace.h"
#include "debug/breakpoint.h"

// Assembles the source for the machine, loads it and attaches `client`, which may be NULL.
Target *debuggee_open(const char *machine, const char *source, Client *client);

Address debuggee_symbol(const Target *target, const char *name);
uint16_t debuggee_register(const Target *target, const char *name);
int debuggee_break(Target *target, const char *symbol, unsigned accesses);

// Fails the test if the target has not stopped after ten emulated seconds.
StopReason debuggee_run(Target *target, RunMode mode);

// The routines of the backtrace, innermost first, with spaces between them.
const char *debuggee_backtrace(const Target *target);

#define ck_assert_at(target, symbol)                                                               \
    ck_assert_uint_eq(target_pc(target), debuggee_symbol(target, symbol))

// What every Check program shares: main(), a seeded generator and scratch files.
#pragma once

#include <check.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Each test file defines this, and adds its tests to the case.
void add_tests(TCase *tests);

// Ends the program, before any test runs, so that ctest reports it as skipped.
_Noreturn void skip_all_tests(const char *reason);

// The next value of a repeatable sequence. The state may start at any value.
uint32_t test_random(uint64_t *state);

// A folder that is removed when the program ends. Each test has its own.
const char *scratch_folder(void);

// Writes a file below the scratch folder, making folders on the way. Returns its path, which
// stays valid for the whole test.
const char *scratch_file(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);

// Runs a shell command in the scratch folder and fails the test unless it succeeds.
void scratch_run(const char *command);

// Assembles source with z80asm into STEM.bin, STEM.lst and STEM.lbl. Returns the binary's path.
const char *scratch_assemble(const char *stem, const char *source);

#define ck_assert_contains(text, part)                                                             \
    ck_assert_msg(strstr((text), (part)) != NULL, "\"%s\" is not in \"%.2000s\"", (part), (text))

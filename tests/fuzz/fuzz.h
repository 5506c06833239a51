// What the fuzz targets share. Each runs in a scratch folder that seeds.py has filled, and reaches
// no file outside it.
#pragma once

#include "debug/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// What is left of an input. Past its end, numbers are zero and pieces are empty.
typedef struct FuzzInput {
    const uint8_t *bytes;
    size_t size;
} FuzzInput;

uint8_t fuzz_byte(FuzzInput *input);
uint16_t fuzz_word(FuzzInput *input);
FuzzInput fuzz_take(FuzzInput *input, size_t size);

// Replaces `line` with the next one, less its newline. False at the end.
bool fuzz_line(FuzzInput *input, Buffer *line);

// Ends the process, which libFuzzer reports as a finding.
_Noreturn void fuzz_fail(const char *what);
void fuzz_require(bool holds, const char *what);

void fuzz_write_file(const char *path, FuzzInput contents);

// Every choice gives some machine, and the first few give them all.
const MachineType *fuzz_machine(size_t choice);

// Sets the option with this flag, or the program for "program".
void fuzz_set(Launch *launch, const char *flag, const char *value);

// Confines the launch to the scratch folder and opens it. NULL if it is refused with a reason.
Target *fuzz_open(Launch *launch);

// Sets up a launch of a two-byte loop in RAM, which any machine can run.
void fuzz_launch_loop(Launch *launch, const MachineType *type);

// One of the examples, or the loop on one of the machines. Never NULL.
Target *fuzz_open_example(uint8_t choice);

// Does the owner's work for a short slice. The target may still be running afterwards.
void fuzz_serve(Target *target);

// Runs for a slice, stops, and looks at everything that a user can see.
void fuzz_run_and_look(Target *target);

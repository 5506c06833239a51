// Recordings. Input: a file's body, which is tried as a whole file and then sealed, so that neither
// the checksum nor the compression hides its fields.
#include "debug/recording/envelope.h"
#include "debug/recording/recording.h"
#include "tests/fuzz/fuzz.h"

// A longer run is read but not replayed.
enum { MAX_REPLAYED_T_STATES = 1000000 };

static const char path[] = "input.z80rec";

static void replay(void) {
    Launch launch = {0};
    Error error;
    fuzz_set(&launch, "replay", path);
    Target *target = fuzz_open(&launch);
    if (!target)
        return;
    target_resume(target, NULL, (RunRequest){.mode = RUN_INSTRUCTION, .backwards = true});
    fuzz_serve(target);
    if (target_restart(target, &error))
        fuzz_run_and_look(target);
    target_close(target);
}

static void try_file(FuzzInput contents) {
    Error error = {0};
    fuzz_write_file(path, contents);
    Recording *recording = recording_read(path, &error);
    fuzz_require(recording || error.message[0], "a recording was refused with no reason");
    bool is_short = recording && recording->end_clock <= MAX_REPLAYED_T_STATES;
    recording_free(recording);
    if (is_short)
        replay();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer body = {0}, file = {0};
    Error error;
    try_file((FuzzInput){data, size});
    buffer_append(&body, data, size);
    fuzz_require(envelope_seal(&body, &file, &error), error.message);
    try_file((FuzzInput){file.bytes, file.size});
    buffer_free(&body);
    buffer_free(&file);
    return 0;
}

// A Notepad for tests of the board. It runs a ROM of the test's own, so no firmware is involved.
#pragma once

#include "machines/nc/board.h"
#include "tests/support/test.h"

enum {
    NOTEPAD_RESULTS = 0x8000, // HL points here when the test's code starts.
    NOTEPAD_SECOND = NC_HZ,
};

typedef struct Notepad {
    Machine *machine;
    Buffer output[CHANNEL_COUNT];
    Buffer text; // Holds the string that was last returned.
} Notepad;

// The code runs from ROM in IM 1 with interrupts off, with RAM pages 1 to 3 at 4000 to FFFF and the
// screen at F000. It must define `irq` and `nmi` if it uses them. `call keep` stores A as the next
// result. The CPU halts for good after the last line. The card may be NULL.
void notepad_start(Notepad *notepad, const char *code, const Program *card);
// The same on either model. The NC200's screen is at E000.
void notepad_start_as(Notepad *notepad, const MachineType *type, const char *code,
                      const Program *card);
void notepad_free(Notepad *notepad);

// Runs for this many T-states, or until there is a notice.
void notepad_run(Notepad *notepad, uint64_t duration);

// The first `count` results, as "01 02 ff".
const char *notepad_results(Notepad *notepad, unsigned count);
const char *notepad_screen(Notepad *notepad);
// Lines of "device.name=value".
const char *notepad_devices(Notepad *notepad);

void notepad_key(Notepad *notepad, uint16_t key, uint8_t modifiers, KeyAction action);
void notepad_send(Notepad *notepad, const char *bytes);
// The choice is NULL for a button.
void notepad_control(Notepad *notepad, const char *name, const char *choice);

// A card image of zeroes with a good header. The caller frees it.
Program notepad_card(size_t size);

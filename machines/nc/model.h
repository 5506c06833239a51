// What differs between the Amstrad Notepads, as data.
#pragma once

#include "base/util.h"

enum { NC_KEY_ROWS = 10, NC_KEY_COLUMNS = 8 };

// A key that types a character is known by that character, unshifted: 'a', '1', ' '. These are the
// others, in the order of the machine's key table.
typedef enum NcKey {
    NC_KEY_NONE = 0,
    NC_KEY_SHIFT = 0x100,
    NC_KEY_CONTROL,
    NC_KEY_FUNCTION,
    NC_KEY_SYMBOL,
    NC_KEY_RIGHT_SHIFT,
    NC_KEY_STOP,
    NC_KEY_MENU,
    NC_KEY_UP,
    NC_KEY_DOWN,
    NC_KEY_LEFT,
    NC_KEY_RIGHT,
    NC_KEY_TAB,
    NC_KEY_DELETE_LEFT,
    NC_KEY_DELETE_RIGHT,
    NC_KEY_CAPS_LOCK,
    NC_KEY_RETURN,
    NC_KEY_SPACE, // Only a name for ' ', which is what the matrix holds.
    NC_KEY_END,
} NcKey;

typedef enum NcInterrupt {
    NC_INTERRUPT_RECEIVE,
    NC_INTERRUPT_TRANSMIT,
    NC_INTERRUPT_PRINTER,
    NC_INTERRUPT_KEY_SCAN,
    NC_INTERRUPT_POWER_BUTTON, // The NC100 has neither of these two: its button is an NMI.
    NC_INTERRUPT_FLOPPY,
    NC_INTERRUPT_COUNT,
} NcInterrupt;

typedef struct NcModel {
    const char *name; // "NC100"
    uint8_t rom_pages;
    uint8_t ram_pages;
    uint8_t screen_height;                        // In pixels.
    uint8_t interrupt_bits[NC_INTERRUPT_COUNT];   // Each source's mask in the ports, or 0.
    uint16_t matrix[NC_KEY_ROWS][NC_KEY_COLUMNS]; // NcKeys and characters, from bit 0 up.
} NcModel;

typedef enum NcModelId { NC_MODEL_100, NC_MODEL_200 } NcModelId;

extern const NcModel nc_models[];

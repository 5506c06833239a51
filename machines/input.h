// Everything that reaches a machine from outside, and the queues where it waits to be read.
#pragma once

#include "machines/address.h"

// Codes below KEY_NAMED are Latin-1 characters, with '\n' for Return. KEY_NAMED + n is entry n of
// the machine's key table.
enum { KEY_NAMED = 0x100 };

typedef enum KeyAction { KEY_TAP, KEY_DOWN, KEY_UP, KEY_PAUSE } KeyAction;

typedef struct KeyStroke {
    uint16_t key;      // For KEY_PAUSE, hundredths of a second.
    uint8_t modifiers; // Bit n holds entry n of the key table down as well.
    uint8_t action;    // A KeyAction.
} KeyStroke;

typedef enum EventKind {
    EVENT_KEY,          // `where`: the key; `value`: modifiers | action << 8
    EVENT_SERIAL,       // `value`: a byte for the serial port
    EVENT_SET_MEMORY,   // `where`: an Address
    EVENT_SET_REGISTER, // `where`: an index into the CPU's registers
    EVENT_PORT_IN,      // `where`: the port; a real read, with its side effects
    EVENT_PORT_OUT,     // `where`: the port
    EVENT_CONTROL,      // `where`: an index into the machine's controls; `value`: the choice
    EVENT_RESET,
    EVENT_AUXILIARY, // `value`: a byte on the machine's own link
} EventKind;

typedef struct Event {
    EventKind kind;
    uint32_t where;
    uint32_t value;
} Event;

enum { KEY_QUEUE_CAPACITY = 256, SERIAL_QUEUE_CAPACITY = 1024 };

typedef struct InputQueues {
    KeyStroke keys[KEY_QUEUE_CAPACITY];
    uint16_t first_key, key_count;
    uint64_t pause_end; // The clock at which the pause now running ends.
    uint8_t serial[SERIAL_QUEUE_CAPACITY];
    uint16_t first_serial, serial_count;
} InputQueues;

static inline Event key_event(KeyStroke stroke) {
    return (Event){EVENT_KEY, stroke.key, stroke.modifiers | (uint32_t)stroke.action << 8};
}

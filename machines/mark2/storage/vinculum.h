// The Vinculum USB host (VDIP1) on its parallel FIFO, with a folder as a write-protected stick.
//
// It has both command sets and both number formats, and lists, opens, reads and seeks files by
// their 8.3 names. There are no subdirectories and no other USB devices. Replies are ready at once.
// `stick` is NULL when none is plugged in.
#pragma once

#include "machines/config.h"
#include "machines/report.h"

enum { VINCULUM_FIFO_SIZE = 128, VINCULUM_MAX_LINE = 64, VINCULUM_MAX_TEXT = 160 };

typedef enum VinculumStream {
    VINCULUM_IDLE,
    VINCULUM_LISTING,
    VINCULUM_READING,
} VinculumStream;

typedef struct Vinculum {
    bool short_commands, ascii_numbers;
    uint8_t fifo[VINCULUM_FIFO_SIZE]; // Bytes written while a reply was unread.
    uint8_t fifo_size;
    uint8_t line[VINCULUM_MAX_LINE];
    uint8_t line_size;
    bool line_too_long;
    uint32_t bytes_to_discard; // The data of a write, which fails once it has all come.

    // A reply is this text, then whatever the stream adds as the text is read.
    uint8_t text[VINCULUM_MAX_TEXT];
    uint8_t text_size, text_position, latch;
    VinculumStream stream;
    uint32_t stream_file, stream_position, stream_left;

    bool is_open;
    uint32_t open_file, position;
} Vinculum;

// Chooses the extended command set and binary numbers, and sends the start-up banner.
void vinculum_reset(Vinculum *usb, const Folder *stick);

// Bytes wait in the FIFO while a reply is unread, and are lost if it is full.
void vinculum_write(Vinculum *usb, const Folder *stick, uint8_t value);

// With nothing waiting, repeats the last byte.
uint8_t vinculum_read(Vinculum *usb, const Folder *stick);

// USB_TXE, and USB_RXF (also the interrupt request). True is asserted, which is low.
bool vinculum_can_write(const Vinculum *usb);
bool vinculum_can_read(const Vinculum *usb);

// The file that the chip knows by this 8.3 name, in either case, or NULL.
const FolderFile *vinculum_find(const Folder *stick, const char *name);

void vinculum_report(const Vinculum *usb, const Folder *stick, DeviceReport *report);

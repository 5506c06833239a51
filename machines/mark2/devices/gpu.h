// The Mark 2's text GPU: a command port, a data port, three modes and four screens.
//
// It starts in the 128 x 64 mode, where it acts as the real firmware does: one screen, white on
// black, with colours and screen commands accepted but without effect. The two smaller modes follow
// the manual: four screens, each with its own cursor and colour. Queries follow the manual in every
// mode. Every command finishes at once, so the GPU has no clock.
#pragma once

#include "base/buffer.h"
#include "machines/report.h"

typedef enum GpuMode { GPU_32X15, GPU_80X40, GPU_128X64, GPU_MODES } GpuMode;

enum { GPU_SCREENS = 4, GPU_COLOURS = 8, GPU_MAX_CELLS = 128 * 64, GPU_INVERSE = 0x80 };

// A command is the top four bits. GPU_SET turns a query into a setting, and VGA into TV.
enum {
    GPU_RESET = 0x00,
    GPU_CLEAR = 0x10,
    GPU_COLOUR = 0x20,
    GPU_COLUMN = 0x30,
    GPU_ROW = 0x40,
    GPU_VIEW = 0x50,
    GPU_SELECT = 0x60,
    GPU_MODE = 0x70,
    GPU_HIGHEST_MODE = 0x80,
    GPU_SET = 0x08,
};

typedef struct GpuLayout {
    uint8_t columns, rows;
    uint8_t cell_width, cell_height;
} GpuLayout;

extern const GpuLayout gpu_layouts[GPU_MODES];

typedef struct GpuScreen {
    uint8_t cells[GPU_MAX_CELLS]; // Row by row, at the mode's width.
    uint8_t colours[GPU_MAX_CELLS];
    uint8_t column, row, colour;
} GpuScreen;

typedef struct Gpu {
    GpuScreen screens[GPU_SCREENS];
    uint8_t mode;            // A GpuMode.
    uint8_t active, vga, tv; // Screen numbers.
    uint8_t awaiting;        // The command whose argument comes next, or 0.
    uint8_t reply;
} Gpu;

// Power-on, and the reset line.
void gpu_init(Gpu *gpu);

void gpu_write_command(Gpu *gpu, uint8_t value);
uint8_t gpu_read_reply(const Gpu *gpu);
void gpu_write_data(Gpu *gpu, uint8_t value);
// The cell under the cursor, which does not move.
uint8_t gpu_read_data(const Gpu *gpu);

// These show the VGA output. Lines end in '\n', unpadded. False means no memory.
void gpu_text(const Gpu *gpu, Buffer *utf8);
bool gpu_picture(const Gpu *gpu, Picture *picture);
void gpu_report(const Gpu *gpu, DeviceReport *report);

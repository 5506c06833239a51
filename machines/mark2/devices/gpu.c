#include "machines/mark2/devices/gpu.h"

#include <string.h>

enum { ARGUMENT = 0x0F, NUMBER = 0x07, TAB_WIDTH = 4, FIRST_GLYPH = 0x10 };

const GpuLayout gpu_layouts[GPU_MODES] = {
    [GPU_32X15] = {32, 15, 16, 32},
    [GPU_80X40] = {80, 40, 8, 12},
    [GPU_128X64] = {128, 64, 8, 12},
};

static void clear(GpuScreen *screen) {
    memset(screen->cells, ' ', sizeof screen->cells);
    memset(screen->colours, screen->colour, sizeof screen->colours);
    screen->column = screen->row = 0;
}

static void start_mode(Gpu *gpu, GpuMode mode) {
    memset(gpu, 0, sizeof *gpu);
    gpu->mode = mode;
    for (int screen = 0; screen < GPU_SCREENS; screen++)
        clear(&gpu->screens[screen]);
}

void gpu_init(Gpu *gpu) {
    start_mode(gpu, GPU_128X64);
}

static void choose_screen(const Gpu *gpu, uint8_t *choice, uint8_t screen) {
    if (gpu->mode != GPU_128X64 && screen < GPU_SCREENS)
        *choice = screen;
}

static uint8_t *coordinate(GpuScreen *screen, uint8_t command) {
    return command == GPU_COLUMN ? &screen->column : &screen->row;
}

static void run_command(Gpu *gpu, uint8_t value) {
    GpuScreen *screen = &gpu->screens[gpu->active];
    uint8_t command = value & ~ARGUMENT;
    uint8_t number = value & NUMBER;
    bool sets = value & GPU_SET;
    switch (command) {
    case GPU_RESET:
        if (gpu->mode == GPU_128X64)
            clear(screen);
        else
            start_mode(gpu, gpu->mode);
        break;
    case GPU_CLEAR:
        clear(screen);
        break;
    case GPU_COLOUR:
        if (sets)
            screen->colour = number;
        else
            gpu->reply = screen->colour;
        break;
    case GPU_COLUMN:
    case GPU_ROW:
        if (sets)
            gpu->awaiting = command;
        else
            gpu->reply = *coordinate(screen, command);
        break;
    case GPU_VIEW:
        choose_screen(gpu, sets ? &gpu->tv : &gpu->vga, number);
        break;
    case GPU_SELECT:
        choose_screen(gpu, &gpu->active, value & ARGUMENT);
        break;
    case GPU_MODE:
        if (!sets)
            gpu->reply = gpu->mode;
        else if (number < GPU_MODES)
            start_mode(gpu, number);
        break;
    case GPU_HIGHEST_MODE:
        gpu->reply = GPU_MODES - 1;
        break;
    default:
        break;
    }
}

void gpu_write_command(Gpu *gpu, uint8_t value) {
    if (gpu->awaiting) {
        *coordinate(&gpu->screens[gpu->active], gpu->awaiting) = value;
        gpu->awaiting = 0;
    } else {
        run_command(gpu, value);
    }
}

uint8_t gpu_read_reply(const Gpu *gpu) {
    return gpu->reply;
}

// The cursor is not checked when it is set, so it may lie past the last cell.
static bool cursor_cell(const Gpu *gpu, size_t *cell) {
    const GpuScreen *screen = &gpu->screens[gpu->active];
    const GpuLayout *layout = &gpu_layouts[gpu->mode];
    *cell = (size_t)screen->row * layout->columns + screen->column;
    return *cell < (size_t)layout->rows * layout->columns;
}

static void scroll(uint8_t *cells, const GpuLayout *layout, uint8_t fill) {
    size_t kept = (size_t)(layout->rows - 1) * layout->columns;
    memmove(cells, cells + layout->columns, kept);
    memset(cells + kept, fill, layout->columns);
}

static void new_line(GpuScreen *screen, const GpuLayout *layout) {
    screen->column = 0;
    if (screen->row + 1 < layout->rows) {
        screen->row++;
        return;
    }
    screen->row = layout->rows - 1;
    scroll(screen->cells, layout, ' ');
    scroll(screen->colours, layout, screen->colour);
}

static void print(Gpu *gpu, uint8_t character) {
    GpuScreen *screen = &gpu->screens[gpu->active];
    const GpuLayout *layout = &gpu_layouts[gpu->mode];
    size_t cell;
    if (cursor_cell(gpu, &cell)) {
        screen->cells[cell] = character;
        screen->colours[cell] = screen->colour;
        // This mode has one pair of colours for each row.
        if (gpu->mode == GPU_80X40)
            memset(&screen->colours[cell - cell % layout->columns], screen->colour,
                   layout->columns);
    }
    if (screen->column + 1 < layout->columns)
        screen->column++;
    else
        new_line(screen, layout);
}

void gpu_write_data(Gpu *gpu, uint8_t value) {
    GpuScreen *screen = &gpu->screens[gpu->active];
    if (value >= FIRST_GLYPH) {
        print(gpu, value);
    } else if (value == '\n' || value == '\r') {
        new_line(screen, &gpu_layouts[gpu->mode]);
    } else if (value == '\b' && screen->column > 0) {
        screen->column--;
    } else if (value == '\t') {
        do
            print(gpu, ' ');
        while (screen->column % TAB_WIDTH != 0);
    }
}

uint8_t gpu_read_data(const Gpu *gpu) {
    size_t cell;
    return cursor_cell(gpu, &cell) ? gpu->screens[gpu->active].cells[cell] : 0;
}

void gpu_report(const Gpu *gpu, DeviceReport *report) {
    const GpuScreen *screen = &gpu->screens[gpu->active];
    const GpuLayout *layout = &gpu_layouts[gpu->mode];
    report_field(report, "mode", "%d (%d x %d)", gpu->mode, layout->columns, layout->rows);
    report_field(report, "screens", "active %d, VGA %d, TV %d", gpu->active, gpu->vga, gpu->tv);
    report_field(report, "cursor", "column %d, row %d", screen->column, screen->row);
    report_field(report, "colour", "%d", screen->colour);
    if (gpu->awaiting)
        report_field(report, "awaiting", "%s", gpu->awaiting == GPU_ROW ? "a row" : "a column");
}

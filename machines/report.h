// How a machine shows its devices and its screen to whoever asks.
#pragma once

#include "base/util.h"

typedef struct DeviceReport {
    void (*field)(void *context, const char *device, const char *name, const char *value);
    void *context;
    const char *device; // Set before that device's fields are reported.
} DeviceReport;

void report_field(DeviceReport *report, const char *name, const char *format, ...) PRINTF_LIKE(3);

typedef struct Picture {
    uint16_t width, height;
    uint32_t palette[256]; // 0xRRGGBB
    uint8_t *pixels;       // Rows of palette indexes, from the top.
} Picture;

// Allocates pixels of colour 0.
bool picture_init(Picture *picture, uint16_t width, uint16_t height);
void picture_free(Picture *picture);

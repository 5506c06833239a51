#include "machines/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void report_field(DeviceReport *report, const char *name, const char *format, ...) {
    char value[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    report->field(report->context, report->device, name, value);
}

bool picture_init(Picture *picture, uint16_t width, uint16_t height) {
    *picture = (Picture){.width = width, .height = height, .pixels = calloc(width, height)};
    return picture->pixels != NULL;
}

void picture_free(Picture *picture) {
    free(picture->pixels);
    picture->pixels = NULL;
}

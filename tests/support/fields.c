#include "tests/support/fields.h"

static void append_field(void *lines, const char *device, const char *name, const char *value) {
    (void)device;
    buffer_printf(lines, "%s: %s\n", name, value);
}

DeviceReport report_into(Buffer *lines) {
    return (DeviceReport){.field = append_field, .context = lines};
}

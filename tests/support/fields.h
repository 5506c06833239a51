// Collects what a device reports, for tests to search.
#pragma once

#include "base/buffer.h"
#include "machines/report.h"

// A report that appends a "name: value" line to `lines` for each field.
DeviceReport report_into(Buffer *lines);

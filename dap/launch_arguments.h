// A launch written as JSON: `program`, `cwd`, and every machine option by its camelCase key.
#pragma once

#include <cJSON.h>

#include "base/buffer.h"
#include "debug/launch.h"

// Relative paths start from `cwd`. Editors add keys of their own, so an unknown key is only warned
// of, and only when it is near a known one. Free the launch even on failure.
bool dap_read_launch(const cJSON *arguments, Launch *launch, Buffer *warnings, Error *error);

// A launch written as JSON: `program`, `cwd`, and every machine option by its camelCase key.
#pragma once

#include <cJSON.h>

#include "base/buffer.h"
#include "debug/launch.h"

// Relative paths start from `cwd`. Editors add keys of their own, so an unknown key is only warned
// of, and only when it is near a known one. Free the launch even on failure.
bool dap_read_launch(const cJSON *arguments, Launch *launch, Buffer *warnings, Error *error);

// The part of that which reads the program and the options, for a caller that has its own `cwd`,
// which may be NULL, and its own way to name the key at fault.
bool dap_read_launch_keys(const cJSON *arguments, const char *cwd, Launch *launch,
                          const char **failed_key, Error *error);

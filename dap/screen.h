// Requests of our own, for a screen panel.
#pragma once

#include "dap/message.h"

// "z80dbg/screen" takes an optional `hash` and answers with the machine's `title`, its `keys`, the
// `characters` that it can type, and the screen's `text` and `hash`. A machine with a display adds
// `width`, `height` and, unless the caller has this hash already, a base64 `png`.
DapHandler dap_screen;

enum { DAP_NO_HASH = -1 };

// Adds the same answer to `body`, for a caller that has no session.
bool dap_describe_screen(const Machine *machine, int64_t known_hash, cJSON *body, Error *error);

// "z80dbg/keys" types `text`, which is written as in debug/keys.h.
DapHandler dap_keys;

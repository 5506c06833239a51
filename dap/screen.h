// Requests of our own, for a screen panel.
#pragma once

#include "dap/message.h"

// "z80dbg/screen" and "z80dbg/keys".
DapHandler dap_screen, dap_keys;

// Running, stepping and jumping.
#pragma once

#include "dap/message.h"

DapHandler dap_continue, dap_pause, dap_next, dap_step_in, dap_step_out, dap_goto_targets, dap_goto;
DapHandler dap_step_back, dap_reverse_continue;

// The one thread, its frames, and their sources.
#pragma once

#include "dap/message.h"

DapHandler dap_threads, dap_stack_trace, dap_source, dap_loaded_sources;

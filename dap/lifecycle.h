// A session from `initialize` to `disconnect`.
#pragma once

#include "dap/message.h"

DapHandler dap_initialize, dap_launch, dap_attach, dap_configuration_done, dap_restart,
    dap_terminate, dap_disconnect, dap_cancel;

// Detaches from the target, if there is one, and gives it back.
void dap_release_target(DapSession *session);

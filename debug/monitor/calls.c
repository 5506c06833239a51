// `calls`: switches the log of firmware calls.
#include <strings.h>

#include "debug/call_log.h"
#include "debug/monitor/command.h"

bool command_calls(const Invocation *call) {
    const char *choice = call->arguments[0];
    if (choice && strcasecmp(choice, "off") == 0)
        call_log_stop(call->target);
    else if (choice && strcasecmp(choice, "on") != 0)
        return FAIL(call->error, "'%.40s' is neither on nor off", choice);
    else if (choice && !call_log_start(call->target, call->error))
        return false;
    buffer_printf(call->output, "Firmware calls are %s.\n",
                  call_log_is_on(call->target) ? "logged" : "not logged");
    return true;
}

// `assertions` and `logpoints`: list and switch the annotations in the source.
#include <strings.h>

#include "debug/annotations.h"
#include "debug/monitor/command.h"

static bool switch_and_list(const Invocation *call, AnnotationKind kind, const char *keyword) {
    const char *choice = call->arguments[0];
    bool is_on = choice && strcasecmp(choice, "on") == 0;
    if (choice && !is_on && strcasecmp(choice, "off") != 0)
        return FAIL(call->error, "'%.40s' is neither on nor off", choice);
    if (choice && !annotations_switch(call->target, kind, call->arguments[1], is_on, call->error))
        return false;
    if (annotations_list(call->target, kind, call->output) == 0)
        buffer_printf(call->output, "The source has no %s comments.\n", keyword);
    return true;
}

bool command_assertions(const Invocation *call) {
    return switch_and_list(call, ANNOTATION_ASSERTION, "ASSERTION");
}

bool command_logpoints(const Invocation *call) {
    return switch_and_list(call, ANNOTATION_LOGPOINT, "LOGPOINT");
}

#include "dap/run_control.h"

#include <string.h>

#include "dap/events.h"
#include "dap/places.h"
#include "debug/disassembly.h"
#include "debug/history.h"

enum { MAX_GOTO_TARGETS = 64 };

typedef enum Direction { FORWARDS, BACKWARDS } Direction;

static bool resume(DapRequest *request, RunMode mode, Direction direction) {
    DapSession *session = request->session;
    if (direction == BACKWARDS && history_summary(session->target).budget == 0)
        return FAIL(request->error, "history is off; set 'history' above 0 to run backwards");
    session->generation++;
    target_resume(session->target, &session->client,
                  (RunRequest){.mode = mode, .backwards = direction == BACKWARDS});
    return true;
}

bool dap_continue(DapRequest *request) {
    dap_add_bool(request->session, request->body, "allThreadsContinued", true);
    return target_is_running(request->session->target) || resume(request, RUN_CONTINUE, FORWARDS);
}

bool dap_reverse_continue(DapRequest *request) {
    return resume(request, RUN_CONTINUE, BACKWARDS);
}

bool dap_pause(DapRequest *request) {
    target_interrupt(request->session->target);
    return true;
}

static bool step(DapRequest *request, RunMode by_line, RunMode by_instruction,
                 Direction direction) {
    const char *granularity = "statement";
    if (!dap_get_text(request->arguments, "granularity", DAP_OPTIONAL, &granularity,
                      request->error))
        return false;
    if (strcmp(granularity, "instruction") == 0)
        return resume(request, by_instruction, direction);
    if (strcmp(granularity, "statement") == 0 || strcmp(granularity, "line") == 0)
        return resume(request, by_line, direction);
    return FAIL(request->error, "'granularity' must be statement, line or instruction, not '%s'",
                granularity);
}

bool dap_next(DapRequest *request) {
    return step(request, RUN_LINE_OVER, RUN_INSTRUCTION_OVER, FORWARDS);
}

// There is no request to step back into a call, so the step by instruction does that.
bool dap_step_back(DapRequest *request) {
    return step(request, RUN_LINE_OVER, RUN_INSTRUCTION, BACKWARDS);
}

bool dap_step_in(DapRequest *request) {
    return step(request, RUN_LINE, RUN_INSTRUCTION, FORWARDS);
}

bool dap_step_out(DapRequest *request) {
    return step(request, RUN_OUT, RUN_OUT, FORWARDS);
}

// A target's id is its address.
bool dap_goto_targets(DapRequest *request) {
    DapSession *session = request->session;
    Address addresses[MAX_GOTO_TARGETS];
    const char *path;
    bool is_known;
    size_t file;
    uint32_t line;
    if (!dap_get_source(request, &path, &is_known, &file) ||
        !dap_get_line(request, request->arguments, "line", DAP_REQUIRED, &line))
        return false;
    size_t count = is_known ? debug_info_line_addresses(target_debug_info(session->target), file,
                                                        &line, addresses, MAX_GOTO_TARGETS)
                            : 0;
    cJSON *targets = dap_add_array(session, request->body, "targets");
    for (size_t i = 0; i < MIN(count, MAX_GOTO_TARGETS); i++) {
        cJSON *target = dap_add_object(session, targets, NULL);
        Buffer label = {0};
        disassembly_append_address(session->target, addresses[i], &label);
        dap_add_number(session, target, "id", addresses[i]);
        dap_add_text(session, target, "label", buffer_text(&label));
        dap_add_number(session, target, "line", (int64_t)line - 1 + session->traits.first_line);
        dap_add_address(session, target, "instructionPointerReference", addresses[i]);
        buffer_free(&label);
    }
    return true;
}

bool dap_goto(DapRequest *request) {
    DapSession *session = request->session;
    const Machine *machine = target_machine(session->target);
    int64_t id;
    if (!dap_get_integer(request->arguments, "targetId", DAP_REQUIRED, 0, INT32_MAX, &id,
                         request->error))
        return false;
    Address address = (Address)id;
    if (!address_matches(address, bus_locate(&machine->bus, address_offset(address))))
        return FAIL(request->error, "that line is in a bank that is not mapped now");
    target_set_register(session->target, cpu_find_register(machine->type->cpu, "pc"),
                        address_offset(address));
    dap_add_text(session, dap_add_stopped_event(session), "reason", "goto");
    return true;
}

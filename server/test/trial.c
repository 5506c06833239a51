#include "server/test/trial.h"

#include <limits.h>
#include <math.h>

#include "debug/breakpoint.h"
#include "debug/expression.h"
#include "server/options.h"
#include "server/test/values.h"

enum { MAX_OUTPUT = 16 << 20, MAX_LOG = 64 << 10, RETURN_ADDRESS_SIZE = 2 };

typedef enum Ending { ENDING_STOPPED, ENDING_NO_KEYS, ENDING_TIME, ENDING_CANCELLED } Ending;

bool trial_blame(const Trial *trial, const cJSON *item, Error *error) {
    json_locate(&trial->settings->suite->file, item, error);
    return false;
}

static void on_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    Buffer *output = &((Trial *)context)->output[channel];
    size_t limit = channel == CHANNEL_LOG ? MAX_LOG : MAX_OUTPUT;
    buffer_append(output, bytes, MIN(size, limit - output->size));
}

static double time_allowed(const Trial *trial) {
    return trial->test->seconds > 0 ? trial->test->seconds : DEFAULT_SECONDS;
}

// Slices are counted in emulated time, so that a case ends at the same clock on every host.
static Ending run(Trial *trial, bool ends_without_keys) {
    Target *target = trial->target;
    const Machine *machine = target_machine(target);
    uint64_t start = machine->cpu->clock;
    target_resume(target, &trial->client, (RunRequest){.mode = RUN_CONTINUE, .is_arriving = true});
    while (!atomic_load(&trial->settings->is_cancelled)) {
        uint32_t hz = machine->core->hz;
        uint64_t clock = machine->cpu->clock;
        double left = round((time_allowed(trial) - trial->seconds) * hz);
        if (left < 1)
            return ENDING_TIME;
        target_run(target, clock + MIN((uint64_t)left, hz / LOOKS_PER_SECOND));
        target_dispatch(target);
        trial->seconds += (double)(machine->cpu->clock - clock) / hz;
        trial->t_states = machine->cpu->clock - start;
        if (!target_is_running(target))
            return ENDING_STOPPED;
        if (ends_without_keys && target_is_starved_of_keys(target) && !machine->core->sending)
            return ENDING_NO_KEYS;
    }
    return ENDING_CANCELLED;
}

static void fail_at(Trial *trial, Ending ending) {
    if (ending == ENDING_STOPPED)
        buffer_printf(&trial->failures, "%s\n", target_last_stop(trial->target)->text);
    else
        buffer_printf(&trial->failures, "time ran out after %g emulated seconds%s\n",
                      time_allowed(trial),
                      target_is_starved_of_keys(trial->target) ? ", waiting for a key" : "");
}

static void run_to_the_end(Trial *trial) {
    bool is_timed = trial->test->seconds > 0;
    Ending ending = run(trial, !is_timed);
    StopReason reason = target_last_stop(trial->target)->reason;
    bool is_clean = reason == STOP_EXITED || reason == STOP_POWER_OFF || reason == STOP_STUCK;
    if (ending == ENDING_STOPPED ? !is_clean : ending == ENDING_TIME && !is_timed)
        fail_at(trial, ending);
}

// An expression takes a name as a register first, which would send a call of `f` to page zero.
static bool find_code(const Target *target, const char *place, Address *address, Error *error) {
    const Register *reg = cpu_find_register(target_machine(target)->type->cpu, place);
    if (reg && reg->bits <= CHAR_BIT)
        return FAIL(error, "%s is a register; for a symbol of that name, write \"\\\"%s\\\"\"",
                    place, place);
    return expression_address(target, place, address, error);
}

static bool run_until(Trial *trial, Error *error) {
    Breakpoint goal = {.owner = &trial->client, .accesses = ACCESS_EXECUTE, .length = 1};
    int id = 0;
    if (find_code(trial->target, trial->test->until, &goal.address, error))
        id = breakpoint_add(trial->target, goal, error);
    if (!id)
        return trial_blame(trial, member_of(trial->test->json, "until"), error);
    Ending ending = run(trial, false);
    if (ending != ENDING_STOPPED || target_last_stop(trial->target)->reason != STOP_BREAKPOINT) {
        fail_at(trial, ending);
        if (!address_matches(goal.address, target_pc(trial->target)))
            buffer_printf(&trial->failures, "the program did not reach %s\n", trial->test->until);
    }
    breakpoint_remove(trial->target, id);
    return true;
}

static bool set_register(Target *target, const cJSON *member, Error *error) {
    RegisterValue given;
    if (!values_register(target, member, &given, error))
        return false;
    if (given.flag_mask) {
        uint16_t others = cpu_get(target_machine(target)->cpu, given.reg) & ~given.flag_mask;
        given.value = others | (given.value ? given.flag_mask : 0);
    }
    target_set_register(target, given.reg, given.value);
    return true;
}

static bool set_memory(Target *target, const cJSON *member, Error *error) {
    Address address;
    Buffer bytes = {0};
    bool ok = values_memory(target, member, &address, &bytes, error) &&
              target_write_memory(target, address, bytes.bytes, bytes.size, error);
    buffer_free(&bytes);
    return ok;
}

static bool set_each(Trial *trial, const char *key, bool (*set)(Target *, const cJSON *, Error *),
                     Error *error) {
    const cJSON *object = member_of(trial->test->json, key);
    for (const cJSON *member = object ? object->child : NULL; member; member = member->next)
        if (!set(trial->target, member, error))
            return trial_blame(trial, member, error);
    return true;
}

static bool set_up(Trial *trial, Error *error) {
    return set_each(trial, "registers", set_register, error) &&
           set_each(trial, "memory", set_memory, error);
}

static bool send_serial(Trial *trial, const cJSON *send, Error *error) {
    Buffer bytes = {0};
    bool ok = values_bytes(trial->target, send, &bytes, error) &&
              target_send_serial(trial->target, bytes.bytes, bytes.size, error);
    buffer_free(&bytes);
    return ok || trial_blame(trial, send, error);
}

typedef struct Return {
    uint16_t address;
    uint16_t slot;
} Return;

// The routine may pass through the return address on its way, and may pop its arguments.
static bool has_returned(void *context, const Target *target, Buffer *log) {
    const Return *expected = context;
    const Cpu *cpu = target_machine(target)->cpu;
    (void)log;
    return cpu->pc == expected->address && call_stack_is_passed(expected->slot, cpu->sp);
}

// Does what a call instruction would, as events, so that a recording holds it.
static bool enter(Target *target, const char *place, Return back, Error *error) {
    const CpuType *cpu = target_machine(target)->type->cpu;
    const uint8_t pushed[RETURN_ADDRESS_SIZE] = {(uint8_t)back.address, back.address >> 8};
    Address routine;
    if (!find_code(target, place, &routine, error) ||
        !target_write_memory(target, back.slot, pushed, sizeof pushed, error))
        return false;
    target_set_register(target, cpu_find_register(cpu, "sp"), back.slot);
    target_set_register(target, cpu_find_register(cpu, "pc"), address_offset(routine));
    return address_matches(routine, target_pc(target)) ||
           FAIL(error, "the bank that holds %s is not mapped; give an 'until' at which it is",
                place);
}

static bool call(Trial *trial, Error *error) {
    Target *target = trial->target;
    const Cpu *cpu = target_machine(target)->cpu;
    Return back = {cpu->pc, (uint16_t)(cpu->sp - RETURN_ADDRESS_SIZE)};
    Breakpoint end = {.owner = &trial->client,
                      .accesses = ACCESS_EXECUTE,
                      .address = back.address,
                      .length = 1,
                      .condition = {.holds = has_returned, .context = &back}};
    int id = enter(target, trial->test->call, back, error) ? breakpoint_add(target, end, error) : 0;
    if (!id)
        return trial_blame(trial, member_of(trial->test->json, "call"), error);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (channel != CHANNEL_LOG)
            buffer_clear(&trial->output[channel]);
    Ending ending = run(trial, false);
    // An assertion at the borrowed return address is not about this call, so it does not count.
    if (ending != ENDING_STOPPED || !has_returned(&back, target, NULL)) {
        fail_at(trial, ending);
        buffer_printf(&trial->failures, "%s did not return\n", trial->test->call);
    }
    breakpoint_remove(target, id);
    return true;
}

bool trial_run(Trial *trial, Error *error) {
    const TestCase *test = trial->test;
    const cJSON *send = member_of(test->json, "send");
    trial->client = (Client){
        .context = trial, .output = on_output, .catches = 1U << STOP_STUCK | 1U << STOP_UNMAPPED};
    target_attach(trial->target, &trial->client);
    if ((send && !send_serial(trial, send, error)) || (!test->call && !set_up(trial, error)) ||
        (test->until && !run_until(trial, error)))
        return false;
    if (test->call && trial->failures.size == 0)
        return set_up(trial, error) && call(trial, error);
    if (!test->until)
        run_to_the_end(trial);
    return true;
}

void trial_end(Trial *trial) {
    target_detach(trial->target, &trial->client);
    target_close(trial->target);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        buffer_free(&trial->output[channel]);
    buffer_free(&trial->failures);
    buffer_free(&trial->notes);
}

// Compiles seeded C programs, works out their variables on the host, and compares at every
// instruction and in every frame. A value must be one that the variable has on that very line.
#include "debug/c_value.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/support/debuggee.h"
#include "tests/support/test.h"

enum { FUNCTIONS = 3, PARAMETERS = 3, VARIABLES = 6, COUNTER = VARIABLES, STATEMENTS = 10 };
enum { MAX_LINES = 128, MAX_SEEN = 512, TURNS = 3, DEFAULT_PROGRAMS = 15 };

typedef enum Kind { SUM, ADD, INCREMENT, COPY, CONSTANT, CALL, SHOW, IF, FOR, END, RETURN } Kind;

typedef struct Statement {
    Kind kind;
    unsigned to, a, b;
    uint32_t number;
} Statement;

typedef struct Sample {
    uint64_t random;
    Buffer text;
    unsigned line; // The last one written.
    Statement statements[MAX_LINES];
    unsigned headers[FUNCTIONS];
    unsigned sizes[FUNCTIONS][VARIABLES + 1];
    uint32_t seen[MAX_LINES][MAX_SEEN][VARIABLES + 1];
    size_t seen_count[MAX_LINES];
} Sample;

static const char *const type_names[] = {[1] = "u8", [2] = "u16", [4] = "u32"};

static unsigned pick(Sample *sample, unsigned limit) {
    return test_random(&sample->random) % limit;
}

static void write_statement(Sample *sample, unsigned function, Statement s) {
    Buffer *text = &sample->text;
    const char *type = type_names[sample->sizes[function][s.to]];
    if (s.kind == SUM)
        buffer_printf(text, "v%u = ((%s)v%u ^ %uu) + v%u;\n", s.to, type, s.a, s.number, s.b);
    else if (s.kind == ADD || s.kind == COPY)
        buffer_printf(text, "v%u %s v%u;\n", s.to, s.kind == ADD ? "+=" : "=", s.a);
    else if (s.kind == INCREMENT)
        buffer_printf(text, "v%u++;\n", s.to);
    else if (s.kind == CONSTANT)
        buffer_printf(text, "v%u = %uu;\n", s.to, s.number);
    else if (s.kind == CALL)
        buffer_printf(text, "v%u = f%u(v%u, v%u, %uu);\n", s.to, function - 1, s.a, s.b, s.number);
    else if (s.kind == SHOW || s.kind == RETURN)
        buffer_printf(text, s.kind == SHOW ? "sink = v%u;\n" : "return v%u;\n", s.a);
    else if (s.kind == IF)
        buffer_printf(text, "if (v%u & 2) {\n", s.a);
    else if (s.kind == FOR)
        buffer_printf(text, "for (u8 v%d = 0; v%d < %d; v%d++) {\n", COUNTER, COUNTER, TURNS,
                      COUNTER);
    else
        buffer_append_text(text, "}\n");
    sample->statements[++sample->line] = s;
}

static Statement random_statement(Sample *sample, unsigned function, unsigned readable) {
    Statement s = {.kind = pick(sample, SHOW + 1)};
    s.to = pick(sample, VARIABLES);
    s.a = pick(sample, readable);
    s.b = pick(sample, readable);
    s.number = pick(sample, UINT16_MAX);
    s.kind = s.kind == CALL && function == 0 ? SHOW : s.kind;
    return s;
}

static void write_function(Sample *sample, unsigned function) {
    static const unsigned choices[] = {1, 2, 2, 4};
    unsigned *sizes = sample->sizes[function];
    for (unsigned i = 0; i <= VARIABLES; i++)
        sizes[i] = i == COUNTER ? 1 : choices[pick(sample, COUNT_OF(choices))];
    buffer_printf(&sample->text, "u16 f%u(%s v0, %s v1, %s v2) {\n", function, type_names[sizes[0]],
                  type_names[sizes[1]], type_names[sizes[2]]);
    sample->headers[function] = ++sample->line;
    for (unsigned i = PARAMETERS; i < VARIABLES; i++) {
        Statement s = random_statement(sample, function, i);
        buffer_printf(&sample->text, "%s ", type_names[sizes[i]]);
        write_statement(
            sample, function,
            (Statement){function && i == PARAMETERS ? CALL : SUM, i, s.a, s.b, s.number});
    }
    for (unsigned i = 0; i < STATEMENTS; i++) {
        Statement s = random_statement(sample, function, VARIABLES);
        if (pick(sample, 4) == 0) {
            s.kind = pick(sample, 2) ? IF : FOR;
            write_statement(sample, function, s);
            write_statement(sample, function,
                            random_statement(sample, function, VARIABLES + (s.kind == FOR)));
            s.kind = END;
        }
        write_statement(sample, function, s);
    }
    for (unsigned i = 0; i < VARIABLES; i++)
        if (pick(sample, 3))
            write_statement(sample, function, (Statement){SHOW, .a = i});
    write_statement(sample, function, (Statement){RETURN, .a = pick(sample, VARIABLES)});
    write_statement(sample, function, (Statement){.kind = END});
}

static void note(Sample *sample, unsigned line, const uint32_t *values) {
    ck_assert_uint_lt(sample->seen_count[line], MAX_SEEN);
    memcpy(sample->seen[line][sample->seen_count[line]++], values, sizeof sample->seen[0][0]);
}

// NOLINTNEXTLINE(misc-no-recursion): each function calls only the one before it.
static uint16_t evaluate(Sample *sample, unsigned function, uint32_t a, uint32_t b, uint32_t c) {
    uint32_t v[VARIABLES + 1] = {a, b, c};
    unsigned loop = 0;
    for (unsigned line = sample->headers[function];; line++) {
        Statement s = sample->statements[line];
        for (unsigned i = 0; i < VARIABLES; i++)
            v[i] &= UINT32_MAX >> (32 - 8 * sample->sizes[function][i]);
        if (line == sample->headers[function]) {
            note(sample, line, v);
            continue;
        }
        note(sample, line, v);
        if (s.kind == SUM || s.kind == COPY)
            v[s.to] = s.kind == COPY ? v[s.a] : (v[s.a] ^ s.number) + v[s.b];
        else if (s.kind == ADD || s.kind == INCREMENT)
            v[s.to] += s.kind == ADD ? v[s.a] : 1;
        else if (s.kind == CONSTANT || s.kind == CALL)
            v[s.to] = s.kind == CALL ? evaluate(sample, function - 1, v[s.a], v[s.b], s.number)
                                     : s.number;
        v[s.to] &= UINT32_MAX >> (32 - 8 * sample->sizes[function][s.to]);
        if (s.kind == FOR) {
            loop = line;
            v[COUNTER] = 0;
        }
        note(sample, line, v);
        // Code may be moved out of a branch that is not taken, and keep its line.
        if (s.kind == IF && !(v[s.a] & 2))
            note(sample, ++line, v);
        if (s.kind == END && loop) {
            note(sample, loop, v);
            v[COUNTER]++;
            note(sample, loop, v);
            note(sample, loop + 1, v); // Part of the body may be moved ahead of the test.
            line = v[COUNTER] < TURNS ? loop : line;
            loop = v[COUNTER] < TURNS ? loop : 0;
        }
        if (s.kind == RETURN) {
            note(sample, line + 1, v);
            return (uint16_t)v[s.a];
        }
    }
}

typedef struct Tally {
    unsigned asked, available;
} Tally;

static bool has_value(const Sample *sample, uint32_t line, unsigned variable, uint32_t value) {
    for (size_t i = 0; i < sample->seen_count[line]; i++)
        if (sample->seen[line][i][variable] == value)
            return true;
    return false;
}

static void check_frame(const Sample *sample, const Target *target, const Frame *frame,
                        Tally *tally) {
    const DebugInfo *info = target_debug_info(target);
    Address pc = c_value_scope(frame);
    const CFunction *function = c_model_function_at(info, pc);
    if (!function || function->name[0] != 'f')
        return;
    uint32_t line = debug_info_line_at(info, pc)->line;
    // A late piece of code may carry an earlier line's number. It then belongs with its neighbours.
    const SourceLine *run = debug_info_line_at(info, pc);
    uint32_t previous =
        debug_info_line_at(info, address_add(run->address, -(run->address != function->body.start)))
            ->line;
    const SourceLine *next = debug_info_line_at(info, run->address + run->size);
    bool is_late = previous > line && sample->statements[line].kind != FOR;
    for (unsigned i = 0; i <= VARIABLES; i++) {
        const CVariable *variable = c_model_find_variable(info, pc, (char[]){'v', '0' + i, 0});
        uint8_t bytes[4] = {0};
        tally->asked += variable != NULL;
        if (!variable || !c_value_read(target, frame, variable, bytes))
            continue;
        tally->available++;
        uint32_t value = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
        bool is_real = has_value(sample, line, i, value) ||
                       (is_late && (has_value(sample, previous, i, value) ||
                                    (next && has_value(sample, next->line, i, value))));
        if (!is_real)
            ck_abort_msg("v%u is wrong at %04x, line %u of\n%.1900s", i, pc, line,
                         buffer_text(&sample->text));
    }
}

START_TEST(shows_no_wrong_value) {
    static const char *const options[] = {"", "--sdcccall 0", "--fomit-frame-pointer",
                                          "--opt-code-size", "--opt-code-size --sdcccall 0"};
    Sample *sample = calloc(1, sizeof *sample);
    ck_assert_ptr_nonnull(sample);
    sample->random = (uint64_t)_i;
    buffer_append_text(&sample->text, "typedef unsigned char u8; typedef unsigned u16; "
                                      "typedef unsigned long u32; volatile u32 sink;\n");
    sample->line = 1;
    for (unsigned function = 0; function < FUNCTIONS; function++)
        write_function(sample, function);
    buffer_append_text(&sample->text, "void main(void) { sink = f2(12345, 23456, 31789); }\n");
    evaluate(sample, FUNCTIONS - 1, 12345, 23456, 31789);
    scratch_text("p.c", buffer_text(&sample->text));
    Buffer command = {0};
    buffer_printf(&command, "sdcc -mz80 --debug --max-allocs-per-node 300 %s p.c >log 2>&1",
                  options[_i % COUNT_OF(options)]);
    scratch_run(buffer_text(&command));
    buffer_clear(&command);
    buffer_printf(&command, "%s/p.ihx", scratch_folder());
    Launch launch = {.machine = strdup("z80"), .program = strdup(buffer_text(&command))};
    Error error;
    Target *target = target_open(&launch, &command, &error);
    ck_assert_msg(target != NULL, "%s", error.message);
    debuggee_break(target, "f2", ACCESS_EXECUTE);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_BREAKPOINT);
    Tally tally = {0};
    while (c_model_function_at(target_debug_info(target), target_pc(target)) !=
           c_model_function_at(target_debug_info(target), debuggee_symbol(target, "main"))) {
        Frame frames[FUNCTIONS + 2];
        size_t count = backtrace_frames(target, frames, COUNT_OF(frames));
        for (size_t i = 0; i < count; i++)
            check_frame(sample, target, &frames[i], &tally);
        target_resume(target, NULL, (RunRequest){.mode = RUN_INSTRUCTION});
        target_run(target, NEVER);
        target_dispatch(target);
    }
    printf("program %d: %u of %u values available\n", _i, tally.available, tally.asked);
    (void)fflush(stdout);
    ck_assert_uint_gt(tally.available, tally.asked / 10);
    target_close(target);
    buffer_free(&command);
    buffer_free(&sample->text);
    free(sample);
}
END_TEST

void add_tests(TCase *tests) {
    if (system("sdcc --version >/dev/null 2>&1") != 0) // NOLINT(cert-env33-c)
        skip_all_tests("sdcc is not installed");
    const char *count = getenv("C_VALUE_PROGRAMS");
    tcase_add_loop_test(tests, shows_no_wrong_value, 0,
                        count ? (int)strtol(count, NULL, 10) : DEFAULT_PROGRAMS);
}

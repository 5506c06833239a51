#include <stdio.h>

#include "machines/nc/firmware/variables.h"
#include "tests/support/nc_caller.h"

#define OPEN "call padinitserial|"
#define SERIAL_PRINTER "ld a,1|call mcsetprinter|"
#define XON_XOFF "xor a|ld (0xb110),a|"
#define PAUSE "ld b,100|pause: halt|djnz pause|"

enum { STREAM_SIZE = 512 };

typedef struct Bench {
    Machine *machine;
    Buffer output[CHANNEL_COUNT];
} Bench;

static void collect(void *context, Channel channel, uint8_t byte) {
    buffer_append_byte(&((Bench *)context)->output[channel], byte);
}

static void send_in(Machine *machine, const char *text) {
    for (; *text; text++)
        machine_apply(machine, (Event){EVENT_SERIAL, 0, (uint8_t)*text});
}

static void bench_start(Bench *bench, const char *code, const char *input) {
    *bench = (Bench){.machine = caller_start(code)};
    bench->machine->output = collect;
    bench->machine->output_context = bench;
    send_in(bench->machine, input);
}

static void bench_free(Bench *bench) {
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        buffer_free(&bench->output[channel]);
    machine_destroy(bench->machine);
}

static void set_control(Machine *machine, const char *name, unsigned choice) {
    size_t control = 0;
    while (strcmp(machine->type->controls[control].name, name) != 0)
        control++;
    machine_apply(machine, (Event){EVENT_CONTROL, control, choice});
}

typedef struct Exchange {
    const char *code, *input, *serial, *printed;
    bool is_busy, carry;
    char a;
} Exchange;

static const Exchange calls[] = {
    {"ld a,'p'|call mcprintchar", "", "", "p", false, true, 'p'},
    {"ld a,'p'|scf|call mcprintchar", "", "", "", true, false, 'p'},
    {"ld a,'p'|call mcreadyprinter", "", "", "", false, true, 'p'},
    {"ld a,'p'|scf|call mcreadyprinter", "", "", "", true, false, 'p'},
    {SERIAL_PRINTER OPEN "ld a,'s'|call mcprintchar", "", "s", "", true, true, 's'},
    {SERIAL_PRINTER "call padinitprinter|ld a,'s'|call mcreadyprinter", "", "", "", true, true,
     's'},
    {SERIAL_PRINTER "xor a|call mcsetprinter|call padinitprinter|ld a,'p'|call mcprintchar", "", "",
     "p", false, true, 'p'},
    {"ld a,'p'|call padoutparallel|call padoutparallel", "", "", "pp", false, true, 'p'},
    {"ld a,'p'|scf|call padoutparallel", "", "", "", true, false, 'p'},
    {"ld a,'p'|call padreadyparallel", "", "", "", false, true, 'p'},
    {"ld a,'p'|scf|call padreadyparallel", "", "", "", true, false, 'p'},
    {"ld a,'l'|call lapcat_send", "", "", "l", false, true, 'l'},
    {"ld a,'l'|scf|call lapcat_send", "", "", "", true, false, 'l'},
    {"ld a,'l'|scf|call lapcat_receive", "x", "", "", false, false, 'l'},
    {OPEN "ld a,'s'|call padreadyserial", "", "", "", false, true, 's'},
    {OPEN "ld a,'s'|call padoutserial|call padoutserial|call padreadyserial", "", "ss", "", false,
     false, 's'},
    {"di|" OPEN "ld a,'s'|call padoutserial|call padoutserial|call padoutserial|"
     "call padresetserial",
     "", "sss", "", false, true, 's'},
    {OPEN "ld a,'-'|scf|call padinserial", "", "", "", false, false, '-'},
    {OPEN "ld a,'-'|scf|call padserialwaiting", "", "", "", false, false, '-'},
    {OPEN PAUSE "call padserialwaiting|ret nc|call padinserial", "xy", "", "", false, true, 'x'},
    {OPEN PAUSE OPEN "call padinserial", "xy", "", "", false, true, 'x'},
    {OPEN PAUSE "call padresetserial|" OPEN "ld a,'-'|call padinserial", "x", "", "", false, false,
     '-'},
    // Traffic sets eventhappened, which puts off the automatic power-off.
    {OPEN "xor a|ld (0xb136),a|ld a,'s'|call padoutserial|ld a,(0xb136)", "", "s", "", false, true,
     1},
    // Until the port is opened, the interrupt leaves a program's own use of the UART alone.
    {"ld a,0xe7|out (0x30),a|ld a,0x4e|out (0xc1),a|ld a,0x37|out (0xc1),a|" PAUSE "in a,(0xc0)",
     "x", "", "", false, false, 'x'},
    {OPEN PAUSE "call padinserial|call padoutserial", "\x13", "\x13", "", false, true, 0x13},
    {XON_XOFF OPEN PAUSE "call padinserial|call padoutserial", "\x13x", "", "", false, false, 'x'},
    {XON_XOFF OPEN PAUSE "call padinserial|call padoutserial", "\x13\x11x", "x", "", false, true,
     'x'},
    {XON_XOFF OPEN PAUSE "ld b,26|next: call padinserial|jr nc,next|djnz next",
     "abcdefghijklmnopqrstuvwxyz", "\x13\x11", "", false, true, 'z'},
};

START_TEST(each_entry_answers) {
    const Exchange *call = &calls[_i];
    char code[400];
    Bench bench;
    snprintf(code, sizeof code, "or a|%s", call->code);
    bench_start(&bench, code, call->input);
    set_control(bench.machine, "printer", call->is_busy);
    ck_assert_int_eq(caller_run(bench.machine, 1000), NOTICE_EXIT);
    ck_assert_int_eq(caller_flag(bench.machine, Z80_FLAG_C), call->carry);
    ck_assert_int_eq(high_byte(caller_cpu(bench.machine)->af), call->a);
    ck_assert_str_eq(buffer_text(&bench.output[CHANNEL_SERIAL]), call->serial);
    ck_assert_str_eq(buffer_text(&bench.output[CHANNEL_PRINTER]), call->printed);
    bench_free(&bench);
}
END_TEST

static const struct {
    const char *code, *message;
} misuses[] = {
    {"scf|call padinserial", "serial-not-open: padinserial"},
    {"scf|call padoutserial", "serial-not-open: padoutserial"},
    {"scf|call padreadyserial", "serial-not-open: padreadyserial"},
    {OPEN "call padresetserial|scf|call padserialwaiting", "serial-not-open: padserialwaiting"},
    {OPEN "ld a,0xff|out (0x30),a|scf|call padinserial", "serial-not-open: padinserial"},
    {SERIAL_PRINTER "scf|call mcprintchar", "serial-not-open: mcprintchar"},
    {SERIAL_PRINTER "scf|call mcreadyprinter", "serial-not-open: mcreadyprinter"},
    {"ld a,2|or a|call mcsetprinter", "bad-printer: mcsetprinter was given A=0x02"},
};

START_TEST(misuse_is_reported_and_the_call_fails_at_once) {
    Machine *machine = caller_start(misuses[_i].code);
    ck_assert_int_eq(caller_run(machine, 1), NOTICE_MISUSE);
    ck_assert_contains(machine->notice.text, misuses[_i].message);
    ck_assert_int_eq(caller_run(machine, 1), NOTICE_EXIT);
    ck_assert(!caller_flag(machine, Z80_FLAG_C));
    machine_destroy(machine);
}
END_TEST

START_TEST(printing_waits_for_a_busy_printer) {
    Bench bench;
    bench_start(&bench, "ld a,'p'|call mcprintchar|call mcprintchar|halt", "");
    Machine *machine = bench.machine;
    set_control(machine, "printer", true);
    ck_assert_int_eq(caller_run(machine, 490), NOTICE_NONE);
    ck_assert(!nc_get(machine, NC_VAR_PRINTFAILED));
    ck_assert_int_eq(caller_run(machine, 20), NOTICE_NONE);
    ck_assert(nc_get(machine, NC_VAR_PRINTFAILED));
    set_control(machine, "printer", false);
    ck_assert_int_eq(caller_run(machine, 3), NOTICE_EXIT);
    ck_assert_str_eq(buffer_text(&bench.output[CHANNEL_PRINTER]), "p");
    ck_assert(nc_get(machine, NC_VAR_ACKIRQ));
    bench_free(&bench);
}
END_TEST

START_TEST(the_interrupt_fills_padserbuf_and_then_lowers_rts) {
    Machine *machine = caller_start(OPEN "jr $");
    send_in(machine, "abcdefghijklmnopqrstuvwxyz0123456789");
    caller_run(machine, 10);
    ck_assert_mem_eq(nc_system_byte(machine, NC_VAR_PADSERBUF), "abcdefghijklmnopqrstuvwxy", 26);
    ck_assert_int_eq(nc_get(machine, NC_VAR_PADSERNEXTIN), 25);
    ck_assert(!(nc_board(machine)->serial.uart.command & UPD71051_COMMAND_RTS));
    ck_assert_int_eq(nc_board(machine)->serial.uart.baud, 9600);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_port_is_still_open_after_off_and_on) {
    Bench bench;
    bench_start(&bench, OPEN "next: call padinserial|jr nc,next|call padoutserial", "");
    ck_assert_int_eq(caller_run(bench.machine, 2), NOTICE_NONE);
    set_control(bench.machine, "power", 0);
    ck_assert_int_eq(caller_run(bench.machine, 2), NOTICE_POWER_OFF);
    set_control(bench.machine, "power", 0);
    send_in(bench.machine, "x");
    ck_assert_int_eq(caller_run(bench.machine, 10), NOTICE_EXIT);
    ck_assert_str_eq(buffer_text(&bench.output[CHANNEL_SERIAL]), "x");
    bench_free(&bench);
}
END_TEST

// Odd seeds run with interrupts off. The delay makes the reader faster or slower than the line.
START_TEST(no_byte_is_lost_or_changed) {
    uint64_t seed = _i;
    uint8_t stream[STREAM_SIZE];
    char code[400];
    Bench bench;
    snprintf(code, sizeof code,
             "%s|" OPEN "ld de,%d|next: call padinserial|jr nc,next|call padoutserial|"
             "ld bc,%d|delay: dec bc|ld a,b|or c|jr nz,delay|dec de|ld a,d|or e|jr nz,next",
             _i % 2 ? "di" : "ei", STREAM_SIZE, 1 + (_i / 2) * 300);
    bench_start(&bench, code, "");
    for (size_t i = 0; i < sizeof stream; i++) {
        stream[i] = i <= UINT8_MAX ? i : test_random(&seed);
        machine_apply(bench.machine, (Event){EVENT_SERIAL, 0, stream[i]});
    }
    ck_assert_int_eq(caller_run(bench.machine, 1000), NOTICE_EXIT);
    ck_assert_uint_eq(bench.output[CHANNEL_SERIAL].size, sizeof stream);
    ck_assert_mem_eq(bench.output[CHANNEL_SERIAL].bytes, stream, sizeof stream);
    bench_free(&bench);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_entry_answers, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, misuse_is_reported_and_the_call_fails_at_once, 0, COUNT_OF(misuses));
    tcase_add_test(tests, printing_waits_for_a_busy_printer);
    tcase_add_test(tests, the_interrupt_fills_padserbuf_and_then_lowers_rts);
    tcase_add_test(tests, the_port_is_still_open_after_off_and_on);
    tcase_add_loop_test(tests, no_byte_is_lost_or_changed, 0, 6);
}

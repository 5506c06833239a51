#include "tests/support/notepad.h"

// 9600 baud, 8N1, with the line driver on.
#define OPEN_UART                                                                                  \
    " ld a,0xe6\n out (0x30),a\n ld a,0x4e\n out (0xc1),a\n ld a,0x37\n out (0xc1),a\n"

enum { CHARACTER_TIME = NC_HZ / 960 };

START_TEST(the_key_scan_interrupts_a_hundred_times_a_second) {
    // Either way of acknowledging it will do.
    static const char *const acknowledge[] = {"in a,(0xb9)", "ld a,0xf7\n out (0x90),a"};
    Notepad notepad;
    Buffer code = {0};
    buffer_printf(&code,
                  " ld a,8\n out (0x60),a\n ei\nidle: halt\n jr idle\n"
                  "irq: inc (hl)\n in a,(0x90)\n ld (0x8001),a\n %s\n"
                  " in a,(0x90)\n ld (0x8002),a\n ei\n ret",
                  acknowledge[_i]);
    notepad_start(&notepad, buffer_text(&code), NULL);
    notepad_run(&notepad, NOTEPAD_SECOND + NC_TICK / 2);
    ck_assert_str_eq(notepad_results(&notepad, 3), "64 f7 ff");
    ck_assert(!machine_is_stuck(notepad.machine));
    buffer_free(&code);
    notepad_free(&notepad);
}
END_TEST

START_TEST(a_masked_latch_interrupts_as_soon_as_it_is_unmasked) {
    Notepad notepad;
    notepad_start(&notepad,
                  " ei\nwait: in a,(0x90)\n and 8\n jr nz,wait\n"
                  " ld b,1\n ld a,8\n out (0x60),a\n ld b,2\nirq: ld (hl),b",
                  NULL);
    notepad_run(&notepad, 2 * NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 1), "01");
    notepad_free(&notepad);
}
END_TEST

START_TEST(a_halt_with_everything_masked_is_for_good_until_the_power_button) {
    Notepad notepad;
    notepad_start(&notepad, " ei\n halt\nnmi: in a,(0x90)\n and 8\n jr nz,nmi\n inc (hl)", NULL);
    notepad_run(&notepad, NOTEPAD_SECOND);
    ck_assert(machine_is_stuck(notepad.machine));
    notepad_control(&notepad, "power", NULL);
    notepad_run(&notepad, 2 * NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 1), "01");
    notepad_free(&notepad);
}
END_TEST

START_TEST(power_goes_off_and_comes_back_with_ram_intact) {
    Notepad notepad;
    notepad_start(&notepad,
                  " inc (hl)\n ld a,0xff\n ld (0xf000),a\n ld (0xf040),a\n"
                  " ld (0xf080),a\n ld (0xf0c0),a\nspin: jr spin\n"
                  "nmi: inc hl\n inc (hl)\n xor a\n out (0x70),a\n inc (hl)",
                  NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert_contains(notepad_screen(&notepad), "▀");
    notepad_control(&notepad, "power", NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert_int_eq(notepad.machine->notice.kind, NOTICE_POWER_OFF);
    notepad_run(&notepad, 3600ULL * NOTEPAD_SECOND);
    ck_assert(machine_is_stuck(notepad.machine));
    ck_assert_str_eq(notepad_results(&notepad, 2), "01 01");
    ck_assert_str_eq(notepad_screen(&notepad), "\n\n\n\n\n\n\n\n");
    notepad_control(&notepad, "power", NULL);
    ck_assert_contains(notepad_devices(&notepad), "mmu.C000=0x00 (rom 0)\n");
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 2), "02 01");
    DateTime now = tc8521_date(&nc_board(notepad.machine)->rtc, notepad.machine->cpu->clock);
    ck_assert_int_eq(now.hour * 60 + now.minute, 59);
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_clock_starts_at_the_given_date_and_counts) {
    Notepad notepad;
    notepad_start(&notepad,
                  "again: ld hl,0x8000\n ld c,0xd0\nnext: in a,(c)\n call keep\n"
                  " inc c\n ld a,c\n cp 0xdd\n jr nz,next\n jr again",
                  NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 13), "f8 f5 f9 f5 f3 f2 f4 f1 f3 f2 f1 f2 f0");
    notepad_run(&notepad, 2ULL * NOTEPAD_SECOND);
    ck_assert_str_eq(notepad_results(&notepad, 13), "f0 f0 f0 f0 f0 f0 f5 f1 f0 f1 f0 f3 f0");
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_printer_takes_a_byte_for_each_strobe_and_acknowledges_it) {
    Notepad notepad;
    notepad_start(&notepad,
                  " ld a,4\n out (0x60),a\n ei\n ld a,'h'\n call print\n ld a,'i'\n"
                  " call print\n di\n halt\n"
                  "print: out (0x40),a\n ld a,0xbf\n out (0x30),a\n out (0x30),a\n"
                  " in a,(0xa0)\n call keep\n ld a,0xff\n out (0x30),a\n ret\n"
                  "irq: in a,(0x90)\n call keep\n out (0x90),a\n ei\n ret",
                  NULL);
    if (_i)
        notepad_control(&notepad, "printer", "busy");
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(buffer_text(&notepad.output[CHANNEL_PRINTER]), _i ? "" : "hi");
    ck_assert_str_eq(notepad_results(&notepad, 4), _i ? "b2 b2 00 00" : "b2 fb b2 fb");
    notepad_free(&notepad);
}
END_TEST

START_TEST(sound_registers_are_reported_as_tones) {
    Notepad notepad;
    notepad_start(&notepad, " ld a,0xba\n out (0x52),a\n ld a,2\n out (0x53),a", NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert_contains(notepad_devices(&notepad), "sound.a=off\nsound.b=440 Hz (period 698)\n");
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_uart_sends_at_the_baud_rate_from_its_interrupt) {
    Notepad notepad;
    notepad_start(&notepad,
                  OPEN_UART " ld b,'a'\n ld a,2\n out (0x60),a\n ei\nidle: halt\n jr idle\n"
                            "irq: ld a,0xfd\n out (0x90),a\n ld a,b\n out (0xc0),a\n inc b\n"
                            " ei\n ret",
                  NULL);
    notepad_run(&notepad, 10 * CHARACTER_TIME + CHARACTER_TIME / 2);
    ck_assert_str_eq(buffer_text(&notepad.output[CHANNEL_SERIAL]), "abcdefghij");
    notepad_free(&notepad);
}
END_TEST

START_TEST(a_halted_machine_is_not_stuck_until_its_last_byte_has_gone) {
    Notepad notepad;
    notepad_start(&notepad, OPEN_UART " ld a,'z'\n out (0xc0),a", NULL);
    notepad_run(&notepad, CHARACTER_TIME / 2);
    ck_assert(notepad.machine->cpu->halted && !machine_is_stuck(notepad.machine));
    notepad_run(&notepad, CHARACTER_TIME);
    ck_assert(machine_is_stuck(notepad.machine));
    ck_assert_str_eq(buffer_text(&notepad.output[CHANNEL_SERIAL]), "z");
    notepad_free(&notepad);
}
END_TEST

START_TEST(received_bytes_wait_until_the_program_is_ready) {
    Notepad notepad;
    notepad_start(&notepad,
                  OPEN_UART "slow: dec bc\n ld a,b\n or c\n jr nz,slow\n"
                            " ld a,1\n out (0x60),a\n ei\nidle: halt\n jr idle\n"
                            "irq: ld a,0xfe\n out (0x90),a\n in a,(0xc0)\n call keep\n ei\n ret",
                  NULL);
    notepad_send(&notepad, "123");
    notepad_run(&notepad, NOTEPAD_SECOND);
    ck_assert_str_eq(notepad_results(&notepad, 4), "31 32 33 00");
    notepad_send(&notepad, "45");
    notepad_run(&notepad, CHARACTER_TIME * 3 / 2);
    ck_assert_str_eq(notepad_results(&notepad, 5), "31 32 33 34 00");

    // Lowering RTS lets only the byte that has started come in.
    notepad_send(&notepad, "6");
    machine_apply(notepad.machine, (Event){EVENT_PORT_OUT, NC_PORT_UART_CONTROL, 0x17});
    notepad_run(&notepad, NOTEPAD_SECOND);
    ck_assert_str_eq(notepad_results(&notepad, 6), "31 32 33 34 35 00");
    machine_apply(notepad.machine, (Event){EVENT_PORT_OUT, NC_PORT_UART_CONTROL, 0x37});
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 6), "31 32 33 34 35 36");
    notepad_free(&notepad);
}
END_TEST

START_TEST(nothing_passes_with_the_line_driver_off) {
    Notepad notepad;
    notepad_start(&notepad,
                  OPEN_UART " ld a,0xf6\n out (0x30),a\n out (0xc0),a\n"
                            "poll: in a,(0xc1)\n and 0x82\n ld (hl),a\n jr poll",
                  NULL);
    notepad_run(&notepad, NC_TICK);
    notepad_send(&notepad, "x");
    notepad_run(&notepad, NC_TICK);
    ck_assert_uint_eq(notepad.output[CHANNEL_SERIAL].size, 0);
    ck_assert_str_eq(notepad_results(&notepad, 1), "00");
    notepad_free(&notepad);
}
END_TEST

// Every device at once, in a mix of halting and polling, with the results folded into RAM.
static const char busy_program[] =
    OPEN_UART " ld a,15\n out (0x60),a\n ei\n"
              "main: ld b,200\npoll: in a,(0xc1)\n add a,(hl)\n ld (hl),a\n in a,(0xd0)\n"
              " add a,(hl)\n ld (hl),a\n inc l\n djnz poll\n ld a,r\n out (0x40),a\n ld a,0xa6\n"
              " out (0x30),a\n ld a,0xe6\n out (0x30),a\n halt\n jr main\n"
              "irq: ex af,af'\n exx\n in a,(0x90)\n out (0x90),a\n ld h,0x90\n call keep\n"
              " rra\n jr c,keys\n in a,(0xc0)\n out (0xc0),a\n"
              "keys: ld c,0xb0\nrow: in a,(c)\n add a,(hl)\n ld (hl),a\n inc c\n ld a,c\n"
              " cp 0xba\n jr nz,row\n exx\n ex af,af'\n ei\n ret\n"
              "nmi: push af\n xor a\n out (0x70),a\n pop af\n retn";

static void run_in_slices(Machine *machine, uint64_t end, uint64_t *seed) {
    while (machine->cpu->clock < end) {
        uint64_t slice = seed ? 1 + test_random(seed) % (1U << test_random(seed) % 16) : end;
        machine_run(machine, MIN(end, machine->cpu->clock + slice), false);
    }
}

START_TEST(slicing_a_run_differently_changes_nothing) {
    Notepad pads[2];
    for (int sliced = 0; sliced < 2; sliced++) {
        Notepad *notepad = &pads[sliced];
        uint64_t events = _i, slices = _i + 100, time = 0;
        notepad_start(notepad, busy_program, NULL);
        for (int step = 0; step < 60; step++) {
            time += test_random(&events) % (4 * NC_TICK);
            run_in_slices(notepad->machine, time, sliced ? &slices : NULL);
            uint32_t choice = test_random(&events);
            if (step == 30 || step == 34)
                notepad_control(notepad, "power", NULL);
            else if (choice % 2)
                notepad_send(notepad, "serial");
            else
                notepad_key(notepad, 'A' + choice % 58, 0, choice / 64 % 3);
        }
    }
    ck_assert_uint_eq(machine_hash(pads[0].machine), machine_hash(pads[1].machine));
    for (Channel channel = CHANNEL_SERIAL; channel <= CHANNEL_PRINTER; channel++) {
        const Buffer *whole = &pads[0].output[channel], *sliced = &pads[1].output[channel];
        ck_assert_uint_gt(whole->size, 0);
        ck_assert_uint_eq(whole->size, sliced->size);
        ck_assert_mem_eq(whole->bytes, sliced->bytes, whole->size);
    }
    notepad_free(&pads[0]);
    notepad_free(&pads[1]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_key_scan_interrupts_a_hundred_times_a_second, 0, 2);
    tcase_add_test(tests, a_masked_latch_interrupts_as_soon_as_it_is_unmasked);
    tcase_add_test(tests, a_halt_with_everything_masked_is_for_good_until_the_power_button);
    tcase_add_test(tests, power_goes_off_and_comes_back_with_ram_intact);
    tcase_add_test(tests, the_clock_starts_at_the_given_date_and_counts);
    tcase_add_loop_test(tests, the_printer_takes_a_byte_for_each_strobe_and_acknowledges_it, 0, 2);
    tcase_add_test(tests, sound_registers_are_reported_as_tones);
    tcase_add_test(tests, the_uart_sends_at_the_baud_rate_from_its_interrupt);
    tcase_add_test(tests, a_halted_machine_is_not_stuck_until_its_last_byte_has_gone);
    tcase_add_test(tests, received_bytes_wait_until_the_program_is_ready);
    tcase_add_test(tests, nothing_passes_with_the_line_driver_off);
    tcase_add_loop_test(tests, slicing_a_run_differently_changes_nothing, 0, 8);
}

#include "tests/support/nc_caller.h"

#define ECHO "next: call kmwaitkbd|ld a,c|call txtoutput|jr next"
#define SLEEP "ld b,250|sleep: halt|djnz sleep|"
#define DEFINE "ld bc,0x161|ld hl,m|call kmsetexpand|jr go|m: db 3,\"xyz\"|go:|"

static const struct {
    const char *keys;
    uint16_t token;
} tokens[] = {
    {"a", 'a'},
    {"A", 'A'},
    {"{rshift+a}", 'A'},
    {"?", '?'},
    {" ", ' '},
    {"£", 0x9C},
    {"{caps}a", 'A'},
    {"{caps}1", '1'},
    {"{caps}{caps}a", 'a'},
    {"{ctrl+c}", 3},
    {"{ctrl+[}", 27},
    {"\\n", 13},
    {"\\t", 9},
    {"{stop}", 0x2FC},
    {"{backspace}", 0x27F},
    {"{delete}", 0x221},
    {"{up}", 0x2F0},
    {"{down}", 0x2F1},
    {"{left}", 0x2F2},
    {"{right}", 0x2F3},
    {"{shift+up}", 0x2F4},
    {"{ctrl+right}", 0x2FB},
    {"{menu}", 0x286},
    {"{symbol+a}", 0x161},
    {"{function+left}", 0x2FC},
    {"{ctrl+stop}{function+x}z", 'z'},
};

START_TEST(keys_give_their_tokens) {
    Machine *machine = caller_complete("or a|call kmwaitkbd", tokens[_i].keys);
    ck_assert_uint_eq(caller_cpu(machine)->bc, tokens[_i].token);
    ck_assert(caller_flag(machine, Z80_FLAG_C));
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code, *keys;
    uint16_t bc;
    bool carry;
} results[] = {
    {"ld bc,7|scf|call kmreadkbd", "", 7, false},
    {"ld bc,7|scf|call kmreadchar", "", 7, false},
    {SLEEP "or a|call kmreadkbd", "ab", 'a', true},
    {SLEEP "or a|call kmreadchar|call kmreadchar", "ab", 'b', true},
    {SLEEP "ld bc,0x2f0|call kmcharreturn|ld bc,0|call kmreadkbd", "a", 0x2F0, true},
    {"ld bc,0|call kmcharreturn|ld c,1|call kmreadkbd|call kmreadkbd", "", 0, false},
    {"ld hl,5|ld de,0|call kmsettickcount|call kmwaitkbd", "", 0x3AD, true},
    {"ld hl,5|ld de,0|call kmsettickcount|call kmwaitkbd|call kmwaitkbd", "{wait 1}a", 'a', true},
    {"ld hl,5|ld de,5|call kmsettickcount|" SLEEP "ld hl,0|call kmsettickcount|call kmwaitkbd",
     "{wait 4}a", 'a', true},
    {"call kmwaitkbd|call kmgetyellow", "{stop}", 0, false},
    {"call kmwaitkbd|call kmgetyellow|call kmgetyellow", "{function+menu}", 0x386, true},
    {"ld bc,0x2aa|call kmsetyellow|ld bc,0|call kmgetyellow", "", 0x2AA, true},
    {"ld bc,0x17f|ld hl,m|or a|jp kmsetexpand|m: db 254", "", 0x17F, true},
    {"ld bc,0x17f|ld hl,m|scf|jp kmsetexpand|m: db 255", "", 0x17F, false},
    {"ld bc,0x180|ld hl,m|scf|jp kmsetexpand|m: db 1", "", 0x180, false},
    {SLEEP "ld bc,7|or a|call testescape", "a", 7, true},
    {SLEEP "call testescape|call kmreadkbd", "a", 'a', true},
    {SLEEP "ld bc,7|scf|call testescape", "a{stop}{wait 4}{stop}", 7, false},
    {SLEEP "ld bc,7|or a|call testescape", "{stop}{wait 4}b", 7, true},
};

START_TEST(routines_give_their_results) {
    Machine *machine = caller_complete(results[_i].code, results[_i].keys);
    ck_assert_uint_eq(caller_cpu(machine)->bc, results[_i].bc);
    ck_assert_int_eq(caller_flag(machine, Z80_FLAG_C), results[_i].carry);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code, *keys, *screen;
} echoes[] = {
    {SLEEP ECHO, "The key buffer holds only 32 of these, yet none is lost.",
     "The key buffer holds only 32 of these, yet none is lost."},
    {DEFINE ECHO, "1{symbol+a}2", "1xyz2"},
    {DEFINE "call kmcharreturn|" ECHO, "", "xyz"},
    {DEFINE "inc c|call kmsetexpand|dec c|ld hl,n|call kmsetexpand|" ECHO "|n: db 1,\"q\"",
     "{symbol+a}{symbol+b}", "qxyz"},
    {DEFINE "ld hl,n|call kmsetexpand|" ECHO "|n: db 0", "{symbol+a}", "a"},
    {ECHO, "{hold x}{wait 0.3}{release x}", "x"},
    {"ld hl,0x1428|ld (0xb112),hl|" ECHO, "{hold x}{wait 0.85}{release x}", "xxxx"},
};

START_TEST(typing_is_echoed) {
    Machine *machine = caller_start(echoes[_i].code);
    caller_type(machine, echoes[_i].keys);
    ck_assert_int_eq(caller_run(machine, 1000), NOTICE_NONE);
    caller_assert_screen(machine, echoes[_i].screen);
    machine_destroy(machine);
}
END_TEST

START_TEST(tick_events_come_on_time) {
    Machine *machine = caller_complete("ld hl,30|ld de,7|call kmsettickcount|call kmwaitkbd|"
                                       "call kmwaitkbd|call kmwaitkbd|ld hl,(0xb3bb)",
                                       "");
    ck_assert_uint_eq(caller_cpu(machine)->hl, 44);
    ck_assert_uint_eq(machine->cpu->clock / NC_TICK, 44);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_ticker_keeps_time_through_long_calls) {
    Machine *machine =
        caller_complete("ld b,200|clear: call txtclearwindow|djnz clear|halt|ld hl,(0xb3bb)", "");
    ck_assert_uint_gt(caller_cpu(machine)->hl, 256);
    ck_assert_uint_eq(caller_cpu(machine)->hl, machine->cpu->clock / NC_TICK);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code;
    bool soon, later;
} wants[] = {
    {"call kmwaitkbd", true, true},
    {"ld hl,0x5000|ld b,9|call readbuf", true, true},
    {"poll: call kmreadchar|jr poll", false, true},
    {"poll: halt|call kmreadkbd|jr poll", false, true},
    {"poll: call kmreadkbd|call txtoutput|jr poll", false, false},
    {"ld hl,999|call kmsettickcount|poll: call kmreadkbd|jr poll", false, false},
    {"ld hl,999|call kmsettickcount|call kmwaitkbd", false, false},
    {"ld d,120|poll: halt|call kmreadkbd|dec d|jr nz,poll|busy: jr busy", false, false},
};

START_TEST(a_key_is_wanted_only_when_nothing_else_can_happen) {
    Machine *machine = caller_start(wants[_i].code);
    caller_run(machine, 10);
    ck_assert_int_eq(machine->core->wants_key, wants[_i].soon);
    caller_run(machine, 200);
    ck_assert_int_eq(machine->core->wants_key, wants[_i].later);
    machine_destroy(machine);
}
END_TEST

START_TEST(no_key_is_wanted_while_one_is_on_its_way) {
    Machine *machine = caller_start(ECHO);
    caller_type(machine, "aB");
    while (!machine->core->wants_key || machine_keys_pending(machine))
        machine_run(machine, machine->cpu->clock + 1, false);
    caller_assert_screen(machine, "aB");
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, keys_give_their_tokens, 0, COUNT_OF(tokens));
    tcase_add_loop_test(tests, routines_give_their_results, 0, COUNT_OF(results));
    tcase_add_loop_test(tests, typing_is_echoed, 0, COUNT_OF(echoes));
    tcase_add_test(tests, tick_events_come_on_time);
    tcase_add_test(tests, the_ticker_keeps_time_through_long_calls);
    tcase_add_loop_test(tests, a_key_is_wanted_only_when_nothing_else_can_happen, 0,
                        COUNT_OF(wants));
    tcase_add_test(tests, no_key_is_wanted_while_one_is_on_its_way);
}

#include "debug/keys.h"
#include "tests/support/debuggee.h"
#include "tests/support/test.h"

static Target *open_com(const char *source) {
    scratch_assemble("program", source);
    scratch_run("mv program.bin PROGRAM.COM");
    Buffer path = {0};
    Buffer warnings = {0};
    Error error;
    buffer_printf(&path, "%s/PROGRAM.COM", scratch_folder());
    Launch launch = {.program = (char *)path.bytes};
    Target *target = target_open(&launch, &warnings, &error);
    ck_assert_msg(target != NULL, "%s", error.message);
    buffer_free(&warnings);
    return target;
}

START_TEST(a_com_program_reads_a_line_and_prints) {
    Target *target = open_com("org 0x100\n ld de,line\n ld c,10\n call 5\n"
                              " ld de,text\n ld c,9\n call 5\n"
                              " ld a,(line+1)\n add a,'0'\n ld e,a\n ld c,2\n call 5\n jp 0\n"
                              "text: db 10,\"length $\"\nline: db 20\n ds 21\n");
    Error error;
    Buffer screen = {0};
    ck_assert(keys_type(target, "ab{wait 0.5}x{ctrl+h}c\\n", &error));
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_EXITED);
    target_machine(target)->type->screen_text(target_machine(target), &screen);
    ck_assert_str_eq(buffer_text(&screen), "abc\nlength 3\n");
    buffer_free(&screen);
    target_close(target);
}
END_TEST

START_TEST(a_file_call_stops_the_program_and_says_why) {
    Target *target = open_com("org 0x100\nmain: ld c,15\n call 5\n ret\n");
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_FAULT);
    ck_assert_contains(target_last_stop(target)->text, "BDOS function 15");
    ck_assert_at(target, "cpm_bdos");
    target_close(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_com_program_reads_a_line_and_prints);
    tcase_add_test(tests, a_file_call_stops_the_program_and_says_why);
}

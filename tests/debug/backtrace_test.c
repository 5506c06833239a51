#include <stdio.h>

#include "tests/support/debuggee.h"
#include "tests/support/test.h"

// Each has `outer` reach `probe` twice: once in the middle of its trick, and once after it.
static const struct {
    const char *code, *during;
} tricks[] = {
    {"call trick\n call probe\n ret\n"
     "trick: pop hl\n call probe\n jp (hl)\n",
     "probe trick outer main"},
    {"call trick\n db 1,2,0\n call probe\n ret\n"
     "trick: ex (sp),hl\n inc hl\n inc hl\n inc hl\n call probe\n ex (sp),hl\n ret\n",
     "probe trick outer main"},
    {"call trick\n db 1\n call probe\n ret\n"
     "trick: pop hl\n inc hl\n call probe\n push hl\n ret\n",
     "probe trick outer main"},
    {"ld hl,onward\n push hl\n ret z\n ret nz\nonward: call probe\n call probe\n ret\n",
     "probe outer main"},
    {"push bc\n call trick\n call probe\n ret\n"
     "trick: call probe\n pop hl\n pop bc\n push hl\n ret\n",
     "probe trick outer main"},
    {"push bc\n call trick\n pop bc\n call probe\n ret\n"
     "trick: pop hl\n pop de\n push de\n push hl\n call probe\n ret\n",
     "probe trick outer main"},
    {"call trick\n call probe\n pop ix\n ret\n"
     "trick: call probe\n pop hl\n push ix\n jp (hl)\n",
     "probe trick outer main"},
    {"ld (0x7000),sp\n ld sp,0xC000\n call probe\n ld sp,(0x7000)\n call probe\n ret\n",
     "probe outer main"},
    {"ld (0x7000),sp\n ld sp,0x4000\n call probe\n ld sp,(0x7000)\n call probe\n ret\n",
     "probe outer main"},
    {"call trick\n call probe\n ret\n"
     "trick: call deeper\n halt\n"
     "deeper: call probe\n pop af\n ret\n",
     "probe deeper trick outer main"},
    {"ld (0x7000),sp\n call trick\nlanding: call probe\n ret\n"
     "trick: call deeper\n halt\n"
     "deeper: call probe\n ld sp,(0x7000)\n jp landing\n",
     "probe deeper trick outer main"},
    {"call trick\n nop\nlanding: call probe\n ret\n"
     "trick: call probe\n pop af\n jp landing\n",
     "probe trick outer main"},
};

START_TEST(the_stack_stays_right_through_each_trick) {
    char source[1024];
    snprintf(source, sizeof source,
             "main: ld sp,0x8000\n call outer\n call probe\n halt\nprobe: ret\nouter: %s",
             tricks[_i].code);
    Target *target = debuggee_open("z80", source, NULL);
    debuggee_break(target, "probe", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_str_eq(debuggee_backtrace(target), tricks[_i].during);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_str_eq(debuggee_backtrace(target), "probe outer main");
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_str_eq(debuggee_backtrace(target), "probe main");
    ck_assert_uint_eq(target_machine(target)->cpu->stack.depth, 1);
    target_close(target);
}
END_TEST

START_TEST(abandoned_calls_do_not_pile_up) {
    Target *target = debuggee_open("z80",
                                   "main: ld sp,0x8000\n ld b,200\n"
                                   "again: call first\n"
                                   "second_site: call second\n"
                                   "counted: djnz again\n"
                                   "done: halt\n"
                                   "first: pop af\n jp second_site\n"
                                   "second: pop af\n jp counted\n",
                                   NULL);
    debuggee_break(target, "done", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_str_eq(debuggee_backtrace(target), "main");
    ck_assert_uint_le(target_machine(target)->cpu->stack.depth, 2);
    target_close(target);
}
END_TEST

START_TEST(recursion_deeper_than_the_record_can_be_stepped_over) {
    Target *target = debuggee_open("z80",
                                   "main: ld bc,2000\n call down\nback: halt\n"
                                   "down: dec bc\n ld a,b\n or c\n call nz,down\n ret\n",
                                   NULL);
    debuggee_run(target, RUN_INSTRUCTION);
    ck_assert_int_eq(debuggee_run(target, RUN_INSTRUCTION_OVER), STOP_STEP);
    ck_assert_at(target, "back");
    target_close(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_stack_stays_right_through_each_trick, 0, COUNT_OF(tricks));
    tcase_add_test(tests, abandoned_calls_do_not_pile_up);
    tcase_add_test(tests, recursion_deeper_than_the_record_can_be_stepped_over);
}

#include <stdio.h>
#include <string.h>

#include "machines/nc/firmware/jump_table.h"
#include "machines/nc/firmware/version.h"
#include "tests/support/nc_caller.h"

#define SMALL_WINDOW "ld hl,0x0a02|ld de,0x1405|call txtsetwindow|"
#define LEAVE "|jp 0xba80"

static const Setting strict = {.flag = STRICT_FLAG, .value = "true"};

// Each breaks one rule. The same code with `right` in place of `wrong` keeps it.
static const struct {
    const char *before, *wrong, *right, *after, *message;
} cases[] = {
    {"ld hl,", "0xc000", "0x5000", "|call textout", "upper-memory: textout was given HL=0xc000"},
    {"ld hl,", "0xffff", "0x5000", "|call col1text", "upper-memory: col1text was given HL=0xffff"},
    {"ld hl,", "0xbfff", "0x5000", "|call textoutcount", "textoutcount was given HL=0xbfff"},
    {"ld bc,0x100|ld hl,", "0xd000", "0x5000", "|call kmsetexpand", "keep the macro below"},
    {"ld b,9|ld hl,", "0xd000", "0x5000", "|call readbuf", "keep the buffer below"},
    {"ld hl,", "0x5007", "0x4f07", "|call txtsetcursor",
     "cursor-range: txtsetcursor was given column 80"},
    {"ld hl,", "0x4f08", "0x4f07", "|call txtsetcursor", "row 8; the window has columns 0-79"},
    {SMALL_WINDOW "ld hl,", "0x0b03", "0x0a03", "|call txtsetcursor", "columns 0-10 and rows 0-3"},
    {"ld hl,0|ld de,", "0x5007", "0x4f07", "|call txtsetwindow",
     "window-range: txtsetwindow was given columns 0-80"},
    {"ld hl,0|ld de,", "0x4f08", "0x4f07", "|call txtsetwindow", "and rows 0-8"},
    {"ld de,0x0505|ld hl,", "0x0605", "0x0505", "|call txtsetwindow", "columns 6-5"},
    {"ld de,0x0505|ld hl,", "0x0506", "0x0505", "|call txtsetwindow", "rows 6-5"},
    {"ld hl,0x5000|ld b,9|ld a,", "0xfd", "0x7c", "|call editbuf",
     "reserved-bits: editbuf was given 0xfd in A"},
    {"ld hl,0x5000|ld (hl),'f'|call fopenout|ld c,", "0x1f", "0x0f", "|call fsetattr|call fclose",
     "reserved-bits: fsetattr was given 0x1f"},
    {"call txtoutput", "+1", "", "", "jump-table: 0xb834 is inside the firmware entry txtoutput"},
    {"call txtoutput", "+2", "", "", "call 0xb833 instead"},
    {"call kmwaitkbd", "+1", "", "", "0xb810 is inside the firmware entry kmwaitkbd"},
    {"ld a,0x80|ld (", "0xb004", "0xb003", "),a",
     "firmware-ram: 0x80 was written to 0xb004 (gotcontext)"},
    {"ld a,9|ld (", "0xb114", "0xb113", "),a", "0xb114 (rpttimer)"},
    {"ld (", "0xb833", "0xafff", "),a", "0xb833 (txtoutput)"},
    {"ld (", "0xb500", "0xbb00", "),a", "0xb500 (reserved)"},
    {"ld hl,0|ld bc,", "0x201", "0x200", "|ld de,0xae04|ld h,d|ld l,e|ldir", "0xb004"},
    {"", "ei", "di", "|ld (0xb004),a", "firmware-ram"},
    {"halt|im ", "1", "2", "|ld (0xb004),a|im 1", "firmware-ram"},
    {"ld hl,", "0x3b", "mine", "|ld (0x39),hl|ld (0xb004),a|ret|mine: jp 0x3b", "firmware-ram"},
    {"ld sp,0x7000|ld a,", "0x42", "0x43",
     "|out (0x12),a|ld (0xb004),a|ld a,0x42|out (0x12),a|ld sp,0xbffe", "firmware-ram"},
    {"pop hl|ld sp,", "0x7000", "0xc000", "|push hl",
     "unbalanced-stack: the program returned with SP=0x7000, not 0xc000"},
    {"", "", "pop hl", LEAVE, "SP=0xbffe"},
    {"ld a,", "0x43", "0x44", "|out (0x10),a",
     "wrong-bank: the program returned with page 0x43 at 0x0000"},
    {"ld hl,0x11d3|ld (0xa000),hl|ld a,0xc9|ld (0xa002),a|ld a,", "0x43", "0x41", "|jp 0xa000",
     "page 0x43 at 0x4000; write 0x41 to port 0x11"},
};

static Machine *start_case(int index, const char *middle) {
    char code[300];
    snprintf(code, sizeof code, "%s%s%s", cases[index].before, middle, cases[index].after);
    Machine *machine = caller_start(code);
    caller_type(machine, "\\n");
    return machine;
}

START_TEST(a_broken_rule_is_told_once_and_the_program_goes_on) {
    Machine *machine = start_case(_i, cases[_i].wrong);
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_MISUSE);
    ck_assert_contains(machine->notice.text, cases[_i].message);
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_EXIT);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_rule_that_is_kept_is_silent) {
    Machine *machine = start_case(_i, cases[_i].right);
    ck_assert_msg(caller_run(machine, 500) == NOTICE_EXIT, "%s", machine->notice.text);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_return_to_empty_ram_is_caught) {
    Machine *machine = caller_start("ld hl,0x6000|push hl");
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_MISUSE);
    ck_assert_contains(machine->notice.text, "runaway: ");
    ck_assert_contains(machine->notice.text, "0xb000 with SP=0xbffe");
    machine_destroy(machine);
}
END_TEST

#define FILL_REGISTERS                                                                             \
    "ld bc,0x41d7|ld de,0xdead|ld hl,0x0101|push bc|pop af|ex af,af'|exx|"                         \
    "ld bc,0x41d7|ld de,0xdead|ld hl,0x0101|push bc|pop af|ld ix,1|ld iy,2|call "

static const struct {
    const char *routine;
    uint16_t lenient_af, strict_af, hl;
} spoils[] = {
    {"txtoutput", 0x41D7, 0x41D7, 0x0101},    {"col1", 0x41D7, 0xDE28, 0x0101},
    {"kmreadkbd", 0x41D6, 0xDE28, 0x0101},    {"testescape", 0x41D7, 0x4129, 0x0101},
    {"txtgetcursor", 0x41D7, 0xDE28, 0x0000},
};

START_TEST(strict_spoils_just_what_the_specification_allows) {
    char code[300];
    bool is_strict = _i % 2;
    snprintf(code, sizeof code, FILL_REGISTERS "%s", spoils[_i / 2].routine);
    Machine *machine = caller_start_with_settings(code, &strict, is_strict);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_EXIT);
    const Z80 *z80 = caller_cpu(machine);
    ck_assert_uint_eq(z80->af, is_strict ? spoils[_i / 2].strict_af : spoils[_i / 2].lenient_af);
    const uint16_t main_set[] = {z80->bc, z80->de, z80->hl, z80->ix, z80->iy};
    const uint16_t kept[] = {0x41D7, 0xDEAD, spoils[_i / 2].hl, 1, 2};
    const uint16_t alternates[] = {z80->af2, z80->bc2, z80->de2, z80->hl2};
    const uint16_t expected[2][4] = {{0x41D7, 0x41D7, 0xDEAD, 0x0101},
                                     {0xDEAD, 0xDEAD, 0x2152, 0xDEAD}};
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        ck_assert_uint_eq(main_set[i], kept[i]);
    for (size_t i = 0; i < COUNT_OF(alternates); i++)
        ck_assert_uint_eq(alternates[i], expected[is_strict][i]);
    machine_destroy(machine);
}
END_TEST

static void assert_understood(const Machine *machine, const char *name, const char *words) {
    CallReader reader = {.type = &z80_type, .cpu = machine->cpu, .rest = words};
    for (CallField field; call_field_next(&reader, &field);) {
    }
    ck_assert_msg(!*reader.rest, "%s: '%s' is not understood", name, reader.rest);
}

START_TEST(all_82_entries_are_provided_and_described) {
    Machine *machine = caller_start(NULL);
    int count = 0;
    for (unsigned address = 0xB000; address < 0xC000; address++) {
        const NcEntry *entry = nc_jump_table_find(address);
        if (!entry)
            continue;
        count++;
        ck_assert_msg(entry->start || entry->finish, "%s is not provided", entry->name);
        assert_understood(machine, entry->name, entry->arguments);
        assert_understood(machine, entry->name, entry->results);
        assert_understood(machine, entry->name, entry->corrupts);
    }
    ck_assert_int_eq(count, 82);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const MachineType *type;
    const char *given;
    unsigned version; // 0 if it is refused.
} versions[] = {
    {&nc100_type, NULL, 106},  {&nc200_type, NULL, 201},    {&nc100_type, "1.00", 100},
    {&nc100_type, "101", 101}, {&nc200_type, "v2.02", 202}, {&nc100_type, "2.01", 0},
    {&nc200_type, "1.06", 0},  {&nc100_type, "1.10", 0},    {&nc100_type, "1.0", 0},
    {&nc100_type, "1.06x", 0}, {&nc100_type, "", 0},        {&nc100_type, "10.6", 0},
};

START_TEST(the_version_suits_the_model) {
    Setting setting = {.flag = NC_VERSION_FLAG, .value = versions[_i].given};
    MachineConfig config = {.settings = &setting,
                            .setting_count = setting.value != NULL,
                            .clock = {1992, 9, 1, 12, 0, 0}};
    Error error;
    Machine *machine = machine_create(versions[_i].type, &config, &error);
    ck_assert_uint_eq(machine ? nc_firmware_version(machine) : 0, versions[_i].version);
    if (!machine)
        ck_assert_contains(error.message, "has no version");
    machine_destroy(machine);
}
END_TEST

START_TEST(programs_see_the_chosen_version) {
    Setting setting = {.flag = NC_VERSION_FLAG, .value = "1.00"};
    Machine *machine = caller_start_with_settings("call padgetversion", &setting, 1);
    caller_finish(machine);
    ck_assert_uint_eq(caller_cpu(machine)->hl, 100);
    ck_assert_contains((const char *)nc_rom(machine) + 0x100, "ROM v1.00 (");
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_broken_rule_is_told_once_and_the_program_goes_on, 0,
                        COUNT_OF(cases));
    tcase_add_loop_test(tests, a_rule_that_is_kept_is_silent, 0, COUNT_OF(cases));
    tcase_add_test(tests, a_return_to_empty_ram_is_caught);
    tcase_add_loop_test(tests, strict_spoils_just_what_the_specification_allows, 0,
                        2 * COUNT_OF(spoils));
    tcase_add_test(tests, all_82_entries_are_provided_and_described);
    tcase_add_loop_test(tests, the_version_suits_the_model, 0, COUNT_OF(versions));
    tcase_add_test(tests, programs_see_the_chosen_version);
}

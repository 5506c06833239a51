#include <stdio.h>

#include "machines/nc/firmware/file_store.h"
#include "tests/support/nc_caller.h"

#define IN "ld hl,old|call fopenin|"
#define UP "ld hl,old|call fopenup|"
#define OUT "ld hl,new|call fopenout|"
#define DTA "ld de,0x9000|call setdta|"
#define READ(count) "ld hl,0x9000|ld bc," #count "|call finblock|"
#define WRITE(count) "ld hl,text|ld bc," #count "|call foutblock|"
#define SEEK(offset) "ld bc," #offset "|call fseek|"
#define FILL "ld hl,0|ld bc,0xffff|call foutblock|"
#define RENAME(from, to) "ld hl," #from "|ld de," #to "|call frename|"

enum { BUFFER = 0x9000, TEXT = 0x5000 };

// The files "old" and "two" are there, and these labels name things.
static Machine *start(const char *code) {
    char source[900];
    snprintf(source, sizeof source,
             "%s|ret|old: db \"OLD\",0|two: db \"two\",0|new: db \"new\",0|empty: db 0|"
             "long: db \"thirteen.char\",0|fits: db \"thirteen.cha\",0|ds %d-$|text: db \"xyz\"",
             code, TEXT);
    Machine *machine = caller_start(source);
    DateTime date = {1991, 2, 3, 4, 5, 6};
    nc_store_put(nc_store(machine), "old", (const uint8_t *)"hello", 5, date);
    nc_store_put(nc_store(machine), "two", (const uint8_t *)"2", 1, date)->attributes = 6;
    return machine;
}

static Machine *complete(const char *code) {
    Machine *machine = start(code);
    ck_assert_msg(caller_run(machine, 3000) == NOTICE_EXIT, "%s", machine->notice.text);
    return machine;
}

// The registers, the text in the buffer and every short file, as words between spaces.
static void summarise(const Machine *machine, Buffer *out) {
    const Z80 *z80 = caller_cpu(machine);
    const NcFileStore *store = nc_store(machine);
    buffer_printf(out, " %s a=%x bc=%x hl=%x buffer=", z80->af & Z80_FLAG_C ? "c" : "nc",
                  high_byte(z80->af), z80->bc, z80->hl);
    for (uint16_t at = BUFFER; machine_peek(machine, at); at++)
        buffer_append_byte(out, machine_peek(machine, at));
    buffer_append_text(out, " files=");
    for (const NcFile *file = store->files; file < store->files + NC_MAX_FILES; file++) {
        uint8_t bytes[10] = {0};
        nc_store_read(store, file, 0, bytes, sizeof bytes - 1);
        if (*file->name)
            buffer_printf(out, "%s:%s,", file->name, (const char *)bytes);
    }
    buffer_append_text(out, " ");
}

static const struct {
    const char *code, *expected;
} calls[] = {
    {IN, "c"},
    {"scf|ld hl,new|call fopenin", "nc"},
    {"scf|ld hl,new|call fopenup", "nc files=old:hello,two:2,"},
    {"scf|ld hl,empty|call fopenin", "nc"},
    {OUT, "c files=old:hello,two:2,new:,"},
    {"scf|ld hl,old|call fopenout", "nc files=old:hello,two:2,"},
    {"scf|ld hl,long|call fopenout", "nc files=old:hello,two:2,"},
    {"scf|ld hl,empty|call fopenout", "nc"},
    {"ld hl,fits|call fopenout|ret nc|ld hl,long|call fopenin",
     "nc files=old:hello,two:2,thirteen.cha:,"},
    {"ld bc,0|more: " IN "inc bc|jr c,more|" OUT, "nc bc=11 files=old:hello,two:2,"},
    {"ld bc,5000|more: " IN "ret nc|call fclose|ret nc|dec bc|ld a,b|or c|jr nz,more", "bc=0"},
    {IN "or a|call fclose", "c"},
    {IN "ld bc,0x1234|ld hl,0x5678|call finchar|call finchar", "c a=65 bc=1234 hl=5678"},
    {IN SEEK(5) "call finchar", "nc"},
    {IN READ(2), "c bc=2 hl=9002 buffer=he"},
    {IN READ(2) READ(3), "c bc=3 buffer=llo"},
    {IN READ(9), "nc bc=5 hl=9005 buffer=hello"},
    {IN READ(5) READ(1), "nc bc=0 hl=9000"},
    {OUT WRITE(3), "c bc=3 hl=5003 files=old:hello,two:2,new:xyz,"},
    {OUT "ld a,'q'|call foutchar", "c files=old:hello,two:2,new:q,"},
    {UP SEEK(1) WRITE(2) "call finchar", "c a=6c files=old:hxylo,two:2,"},
    {UP SEEK(4) WRITE(3), "c files=old:hellxyz,two:2,"},
    {OUT FILL, "c bc=ffff"},
    {OUT FILL "call foutchar", "nc"},
    {OUT FILL SEEK(0xfffd) WRITE(3), "nc bc=2 hl=5002"},
    {"more: " OUT FILL "ret nc|ld hl,new|inc (hl)|jr more", "nc bc=f800"},
    {IN SEEK(5), "c"},
    {IN SEEK(6), "nc"},
    {IN SEEK(2) SEEK(6) "call ftell", "hl=2"},
    {IN SEEK(4) "call ftesteof", "c"},
    {IN SEEK(5) "call ftesteof", "nc"},
    {IN "call fsizehandle", "hl=5"},
    {"ld hl,old|call fsize", "c hl=5"},
    {"scf|ld hl,new|call fsize", "nc"},
    {"ld hl,old|call ferase", "c files=two:2,"},
    {"scf|ld hl,new|call ferase", "nc"},
    {IN "call ferase", "nc files=old:hello,two:2,"},
    {RENAME(old, new), "c files=new:hello,two:2,"},
    {RENAME(old, old), "c files=OLD:hello,two:2,"},
    {RENAME(old, two), "nc files=old:hello,two:2,"},
    {RENAME(old, long), "nc files=old:hello,two:2,"},
    {"scf|" RENAME(new, fits), "nc"},
    {"ld hl,two|call fgetattr", "c a=6"},
    {"scf|ld hl,new|call fgetattr", "nc"},
    {OUT "ld c,9|call fsetattr|ret nc|call fgetattr", "c a=9"},
    {IN "ld c,9|call fsetattr|ret nc|call fgetattr", "c a=0"},
    {"scf|ld hl,new|call fdatestamp", "nc"},
    {DTA "call findfirst|ld bc,(0x900e)", "hl=9000 buffer=old bc=5"},
    {DTA "call findfirst|call findnext|ld a,(0x900d)", "hl=9000 buffer=two a=6"},
    {DTA "call findfirst|call findnext|call findnext|call findnext", "hl=0"},
    {DTA "call findfirst|call ferase|call findnext|call ferase|call findfirst", "hl=0 files="},
    {"ld de,0xa000|call setdta|call findfirst|ld de,0xa100|call setdta|call findfirst|"
     "call findnext|ld de,0xa000|call setdta|call findnext",
     "hl=a000"},
    // 1991-02-03 04:05:06 and 1992-09-01 12:00:00, as MS-DOS packs them.
    {DTA "call findfirst|ld bc,(0x9010)|ld hl,(0x9012)", "bc=20a3 hl=1643"},
    {"ld hl,old|call fdatestamp|ret nc|" DTA "call findfirst|ld bc,(0x9010)|ld hl,(0x9012)",
     "bc=6000 hl=1921"},
    {UP WRITE(1) DTA "call findfirst|ld hl,(0x9012)", "hl=1921"},
    {UP "call fclose|" DTA "call findfirst|ld hl,(0x9012)", "hl=1643"},
};

START_TEST(calls_give_their_documented_results) {
    Machine *machine = complete(calls[_i].code);
    Buffer summary = {0};
    summarise(machine, &summary);
    for (const char *at = calls[_i].expected; *at; at += strspn(at, " ")) {
        char word[80];
        int length = (int)strcspn(at, " ");
        snprintf(word, sizeof word, " %.*s ", length, at);
        ck_assert_contains(buffer_text(&summary), word);
        at += length;
    }
    buffer_free(&summary);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code, *screen;
} noises[] = {
    {"ld hl,new|call fopenin", ""},
    {"call fnoisy|ld hl,new|call fopenin|ld hl,old|call fopenout",
     "File not found\nFile already exists"},
    {"call fnoisy|call fquiet|ld hl,new|call fopenin", ""},
    {"call fnoisy|" IN READ(9) "call finchar", ""},
    {IN SEEK(1) "ld hl,new|call fopenin", ""},
};

START_TEST(failures_are_shown_only_after_fnoisy) {
    Machine *machine = complete(noises[_i].code);
    caller_assert_screen(machine, noises[_i].screen);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code, *message;
} misuses[] = {
    {"ld de,0|call fclose", "bad-file-handle: fclose was given 0x0000"},
    {IN "call fclose|push de|" IN "pop de|call finchar", "bad-file-handle: finchar"},
    {"ld de,7|call foutchar", "bad-file-handle: foutchar was given 0x0007"},
    {"ld de,7|" READ(1), "bad-file-handle: finblock"},
    {"ld de,7|" WRITE(1), "bad-file-handle: foutblock"},
    {"ld de,7|" SEEK(0), "bad-file-handle: fseek"},
    {"ld de,7|call ftell", "bad-file-handle: ftell"},
    {"ld de,7|call ftesteof", "bad-file-handle: ftesteof"},
    {"ld de,7|call fsizehandle", "bad-file-handle: fsizehandle"},
    {"ld de,7|ld c,0|call fsetattr", "bad-file-handle: fsetattr"},
    {IN "call foutchar", "open only for input"},
    {OUT READ(1), "open only for output"},
    {IN READ(0), "empty-block: finblock"},
    {OUT "ld c,0x10|call fsetattr", "reserved-bits: fsetattr was given 0x10"},
    {"ld de,0x7fff|call setdta", "dta-outside-common-ram: setdta was given 0x7fff"},
    {"ld de,0xbfdd|call setdta", "dta-outside-common-ram: setdta was given 0xbfdd"},
    {"call findfirst", "find-before-setdta"},
    {DTA "call findnext", "findnext-before-findfirst"},
};

START_TEST(misuse_is_reported_and_the_program_goes_on) {
    Machine *machine = start(misuses[_i].code);
    ck_assert_int_eq(caller_run(machine, 50), NOTICE_MISUSE);
    ck_assert_contains(machine->notice.text, misuses[_i].message);
    ck_assert_int_eq(caller_run(machine, 50), NOTICE_EXIT);
    machine_destroy(machine);
}
END_TEST

START_TEST(files_outlast_a_reset) {
    Machine *machine = complete(OUT WRITE(3));
    machine->type->reset(machine);
    caller_run(machine, 5);
    ck_assert_uint_eq(nc_store_find(nc_store(machine), "new")->size, 3);
    ck_assert_uint_eq(nc_board(machine)->firmware.files.open[0].handle, 0);
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, calls_give_their_documented_results, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, failures_are_shown_only_after_fnoisy, 0, COUNT_OF(noises));
    tcase_add_loop_test(tests, misuse_is_reported_and_the_program_goes_on, 0, COUNT_OF(misuses));
    tcase_add_test(tests, files_outlast_a_reset);
}

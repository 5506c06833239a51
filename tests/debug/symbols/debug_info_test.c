#include "tests/support/symbols.h"

static Loaded loaded;

static void free_loaded(void) {
    loaded_free(&loaded);
}

static void open_cleanly(const char *machine, const char *path) {
    loaded_open(&loaded, machine, path);
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
}

static const Symbol *named(const char *name) {
    const Symbol *symbol = debug_info_find_symbol(loaded.info, name);
    ck_assert_msg(symbol != NULL, "no symbol %s", name);
    return symbol;
}

static const char mixture[] = "THREE: equ 3\n"
                              "start: ld b,THREE\n"
                              "loop: call work\n"
                              " djnz loop\n"
                              " jr test\n"
                              "body: inc a\n"
                              "test: jr nz,body\n"
                              " jp z,done\n"
                              " ret\n"
                              "done: ret\n"
                              "table: db 1,2\n"
                              " db \"abc\"\n"
                              " ds 4\n"
                              "table_end:\n"
                              "work: jp tail\n"
                              " nop\n"
                              " ret\n"
                              "unused: ret\n"
                              "tail: ret\n";

START_TEST(labels_are_classified) {
    open_cleanly("z80", scratch_assemble("a", mixture));
    ck_assert_str_eq(loaded_symbols(&loaded),
                     "THREE C 0003+0, start R 0000+17, loop L 0002+7, body L 0009+1, "
                     "test L 000a+6, done L 0010+1, table D 0011+5, work R 001a+5, "
                     "table_end L 001a+5, unused R 001f+1, tail R 0020+1");
    ck_assert_ptr_eq(debug_info_symbol_at(loaded.info, 3), named("loop"));
    ck_assert_ptr_eq(debug_info_routine_at(loaded.info, 3), named("START"));
    ck_assert_ptr_null(debug_info_routine_at(loaded.info, 0x11));
    ck_assert_ptr_null(debug_info_symbol_at(loaded.info, 0x21));
}
END_TEST

START_TEST(a_label_file_alone_names_only_what_the_code_uses) {
    const char *path = scratch_assemble("a", "ZERO: equ 0\nfive: equ 5\nstart: ld a,five\n"
                                             " call work\n ret\nwork: ret\n");
    scratch_run("rm a.lst && mv a.lbl a.LBL");
    open_cleanly("z80", path);
    ck_assert_str_eq(loaded_symbols(&loaded),
                     "ZERO C 0000+0, five C 0005+0, start R 0000+6, work R 0006+1");
}
END_TEST

START_TEST(a_card_has_its_header_and_the_firmware_once) {
    open_cleanly("nc100", scratch_assemble("a", CARD_HEADER "TXTOUTPUT: equ 0xb833\n"
                                                            "start: call TXTOUTPUT\n ret\n"));
    ck_assert_str_eq(loaded_symbols(&loaded), "_entry R c210+3, start R c220+4");
    ck_assert(named("TXTOUTPUT")->is_firmware);
    ck_assert_ptr_eq(debug_info_routine_at(loaded.info, 0xb833), named("txtoutput"));
}
END_TEST

#define PAGE_ZERO                                                                                  \
    " org 0xc200\n db \"NC100PRG\"\n ds 8\n jp start\n db \"T\",0\n ds 11\nstart: ret\n"
#define PAGE_ONE " org 0xc220\nother: xor a\n ret\n org 0x8000\ncopied: ret\n"

static const char *const paged_cards[] = {
    " org 0xc000\n ds 0x200\n" PAGE_ZERO " seek 0x4000+0x220\n" PAGE_ONE,
    " org 0xc000\n ds 0x200\n" PAGE_ZERO " ds 0x10220-$\n" PAGE_ONE,
    PAGE_ZERO " seek 4020h\n" PAGE_ONE,
    " seek $4220\n" PAGE_ONE " seek 512\n" PAGE_ZERO,
    " ds 0xc200\n" PAGE_ZERO " seek 0x10220\n" PAGE_ONE,
};

START_TEST(each_page_has_its_own_bank) {
    open_cleanly("nc100", scratch_assemble("a", paged_cards[_i]));
    Address start = named("start")->address;
    ck_assert_uint_eq(start, bus_locate(&loaded.machine->bus, 0xc220));
    Address other = address_in_bank(address_bank(start) + 1, 0xc220);
    ck_assert_uint_eq(named("other")->address, other);
    ck_assert_uint_eq(named("copied")->address, 0x8000);
    ck_assert_ptr_eq(debug_info_routine_at(loaded.info, other), named("other"));
    ck_assert_ptr_nonnull(debug_info_line_at(loaded.info, other + 1));
    ck_assert_ptr_null(debug_info_routine_at(loaded.info, start + 1));
}
END_TEST

START_TEST(bytes_that_are_written_over_are_not_stale) {
    open_cleanly("z80", scratch_assemble("a", " org 0x8000\nvar: dw 7\n seek 0\n org 0\n"
                                              " nop\n ld a,1\n ret\n seek 1\n org 1\n ld b,2\n"));
    ck_assert_uint_eq(named("var")->address, 0x8000);
    ck_assert_str_eq(loaded_line_at(&loaded, 1), "a.asm:10");
}
END_TEST

START_TEST(breakpoints_reach_every_expansion) {
    open_cleanly("z80", scratch_assemble("a", "twice: macro\n ; why\n nop\n nop\n endm\n"
                                              " twice\n; again\n twice\n ret\n db 1\n"));
    ck_assert_str_eq(loaded_breakpoint(&loaded, "a.asm", 2), "3: 0000 0002");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "a.asm", 7), "8: 0002");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "a.asm", 10), "10:");
    ck_assert_str_eq(loaded_line_at(&loaded, 2), "a.asm:3");
}
END_TEST

START_TEST(sources_are_told_from_their_namesakes) {
    scratch_text("my src/main.asm", " include \"../x/u.asm\"\n include \"y/u.asm\"\n end\nnotes\n");
    scratch_text("my src/two.asm", " ret\n");
    scratch_text("x/u.asm", " nop\n");
    scratch_text("my src/y/u.asm", " halt\n");
    scratch_text("out/two.asm", " scf\n");
    const char *path = scratch_text("out/a.bin", "");
    static const char *folder;
    folder = scratch_text("link", "");
    scratch_run("ln -sf 'my src' link && cd link && "
                "z80asm -o ../out/a.bin --list=../out/a.lst main.asm two.asm && "
                "sed -i 's|y/u|Y\\\\u|' ../out/a.lst main.asm");
    loaded.request = (DebugInfoRequest){.source_folders = &folder, .source_folder_count = 1};
    open_cleanly("z80", path);
    size_t index;
    ck_assert(!debug_info_find_file(loaded.info, "u.asm", &index));
    ck_assert_str_eq(loaded_breakpoint(&loaded, "x/u.asm", 1), "1: 0000");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "y/u.asm", 1), "1: 0001");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "my src/two.asm", 1), "1: 0002");
}
END_TEST

START_TEST(sources_outside_the_root_are_not_found) {
    const char *path = scratch_text("in/a.bin", "");
    const char *root = scratch_text("root", "");
    scratch_text("a.asm", " ret\n");
    scratch_run("ln -sf in root && cd in && z80asm -o a.bin --list=a.lst ../a.asm");
    loaded.request.root = root;
    loaded_open(&loaded, "z80", path);
    ck_assert(!debug_info_file(loaded.info, 0)->found);
    ck_assert_contains(buffer_text(&loaded.warnings), "cannot find its source ../a.asm");
}
END_TEST

static const struct {
    const char *command, *warning;
} troubles[] = {
    {"sed s/inc/dec/ a.asm | z80asm -o a.bin", "a.lst:7: is stale: it has 3C at 0009"},
    {"sed -i '3i ; new' a.asm", "a.asm differs from line 3 on"},
    {"sed -i '/^work/s/1a/1b/' a.lbl", "a.lbl: is stale: it has work at 001B, not 001A"},
    {"sed -i '2s/equ/is/' a.lbl", "a.lbl:2: skipped"},
    {"sed -i '9s/^..../oops/' a.lst", "a.lst:9: \"oops"},
    {"sed -i '10,$d' a.lst", "a.lst:9: is cut short in a.asm"},
};

START_TEST(trouble_is_named_and_the_rest_loads) {
    const char *path = scratch_assemble("a", mixture);
    scratch_run(troubles[_i].command);
    loaded_open(&loaded, "z80", path);
    ck_assert_contains(buffer_text(&loaded.warnings), troubles[_i].warning);
    ck_assert_str_eq(loaded_line_at(&loaded, 2), "a.asm:3");
    ck_assert_uint_eq(address_offset(named("work")->address), 0x1a);
}
END_TEST

START_TEST(a_named_file_must_be_usable) {
    open_cleanly("z80", scratch_assemble("a", mixture));
    const char *path = scratch_text("notes.txt", "Dear reader\n");
    DebugInfoRequest request = loaded.request;
    request.symbol_paths = &path;
    request.symbol_path_count = 1;
    Error error;
    ck_assert_ptr_null(debug_info_load(&request, &loaded.warnings, &error));
    ck_assert_contains(error.message, "notes.txt: is not debug information");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, free_loaded);
    tcase_add_test(tests, labels_are_classified);
    tcase_add_test(tests, a_label_file_alone_names_only_what_the_code_uses);
    tcase_add_test(tests, a_card_has_its_header_and_the_firmware_once);
    tcase_add_loop_test(tests, each_page_has_its_own_bank, 0, COUNT_OF(paged_cards));
    tcase_add_test(tests, bytes_that_are_written_over_are_not_stale);
    tcase_add_test(tests, breakpoints_reach_every_expansion);
    tcase_add_test(tests, sources_are_told_from_their_namesakes);
    tcase_add_test(tests, sources_outside_the_root_are_not_found);
    tcase_add_loop_test(tests, trouble_is_named_and_the_rest_loads, 0, COUNT_OF(troubles));
    tcase_add_test(tests, a_named_file_must_be_usable);
}

#include "base/file.h"
#include "debug/symbols/draft.h"
#include "tests/support/symbols.h"

#define NAME(text) text, strlen(text)

static Loaded loaded;
static Inputs inputs;
static Builder builder;

static void begin(void) {
    const char *path = scratch_file("in/a.bin", "\xcd\x34\x12", 3);
    loaded_open(&loaded, "z80", path);
    inputs = (Inputs){.request = &loaded.request};
    builder_init(&builder, &inputs, &loaded.warnings);
    builder_begin_file(&builder, path, false);
}

static void finish(void) {
    builder_free(&builder);
    inputs_free(&inputs);
    loaded_free(&loaded);
}

START_TEST(anchors_and_symbols_belong_to_their_image) {
    Location found;
    builder_set_anchor(&builder, NAME("crt0"), (Location){1, 0});
    builder_set_anchor(&builder, NAME("crt0"), (Location){0x4000, 2});
    ck_assert(!builder_find_symbol(&builder, NAME("main"), &found));
    builder_add_symbol(&builder, &(SymbolFact){NAME("main"), ROLE_LABEL, {7, PAGE_ELSEWHERE}, 0});
    builder_begin_file(&builder, "rom.map", true);
    ck_assert(!builder_find_anchor(&builder, NAME("crt0"), &found));
    ck_assert(!builder_find_symbol(&builder, NAME("main"), &found));
    builder_begin_file(&builder, "a.lst", false);
    ck_assert(builder_find_anchor(&builder, NAME("crt0"), &found));
    ck_assert(found.address == 0x4000 && found.page == 2);
    ck_assert(builder_find_symbol(&builder, NAME("main"), &found));
    ck_assert(found.address == 7 && found.page == PAGE_ELSEWHERE);
}
END_TEST

static void expect_input(const char *name) {
    Input input;
    ck_assert(inputs_take(&inputs, &input));
    ck_assert_str_eq(path_base_name(input.path), name);
    buffer_free(&input.text);
}

START_TEST(requested_files_come_once_and_in_the_order_of_their_readers) {
    scratch_text("in/b.sym", "one: equ 1\n");
    scratch_text("in/C.LST", "# File c.asm\n");
    scratch_text("in/d.lst", "Dear reader\n");
    static const char *const names[] = {"b.sym", "c.lst", "d.lst", "c.lst"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        ck_assert(builder_request_file(&builder, NAME(names[i])));
    expect_input("C.LST");
    expect_input("b.sym");
    ck_assert(builder_request_file(&builder, NAME("b.sym")));
    ck_assert(!inputs_take(&inputs, &(Input){0}));
    ck_assert_uint_eq(loaded.warnings.size, 0);
}
END_TEST

START_TEST(nothing_is_read_from_outside_the_root) {
    scratch_text("out.sym", "one: equ 1\r\n");
    ck_assert(builder_source_text(&builder, NAME("../out.sym"), &loaded.warnings));
    ck_assert_str_eq(buffer_text(&loaded.warnings), "one: equ 1\n");
    loaded.request.root = scratch_text("root", "");
    scratch_run("ln -sf in root");
    ck_assert(!builder_source_text(&builder, NAME("../out.sym"), &loaded.warnings));
    ck_assert(!builder_request_file(&builder, NAME("../out.sym")));
}
END_TEST

START_TEST(only_relocated_bytes_are_compared) {
    LineFact call = {.file = NO_INDEX,
                     .location = {0, PAGE_NOT_GIVEN},
                     .size = 3,
                     .bytes = (const uint8_t[]){0xcd, 0, 0},
                     .byte_count = 3,
                     .unrelocated = (const bool[]){false, true, true}};
    builder_add_line(&builder, &call);
    ck_assert_uint_eq(loaded.warnings.size, 0);
    ck_assert_uint_eq(builder.code.transfers[0].to, 0x1234);
    call.unrelocated = (const bool[]){false, true, false};
    builder_add_line(&builder, &call);
    ck_assert_contains(buffer_text(&loaded.warnings), "is stale: it has 00 at 0002");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, begin, finish);
    tcase_add_test(tests, anchors_and_symbols_belong_to_their_image);
    tcase_add_test(tests, requested_files_come_once_and_in_the_order_of_their_readers);
    tcase_add_test(tests, nothing_is_read_from_outside_the_root);
    tcase_add_test(tests, only_relocated_bytes_are_compared);
}

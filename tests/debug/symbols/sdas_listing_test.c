// The map, NoICE and listing readers, on the output of the real assembler and linker.
#include "base/file.h"
#include "tests/support/symbols.h"

enum { DAMAGE_ROUNDS = 200 };

static const char main_source[] = " .module alpha\n"
                                  " .include \"macros.inc\"\n"
                                  "SIZE = 5\n"
                                  " .area _CODE\n"
                                  "a_global_name_that_is_longer_than_32_characters::\n" // 5
                                  " ld hl,#text\n"                                      // 0000
                                  " twice a\n"                                          // 0003
                                  "00101$: djnz 00101$\n"                               // 0005
                                  " .include \"part.inc\"\n"                            // 0007
                                  " .if 0\n"                                            // 10
                                  " .area _DATA\n"
                                  "lost: halt\n"
                                  " .endif\n"
                                  " .rept 2\n"
                                  " nop\n" // 15: 000A
                                  " .endm\n"
                                  " call far\n" // 000C
                                  " .page\n"
                                  "text: .ascii \"More than one row\"\n" // 000F
                                  "inside = text + 1\n"                  // 20
                                  " .area _DATA\n"
                                  "buffer: .ds SIZE\n"
                                  " .area VECTORS (ABS)\n"
                                  " .org 0x66\n"
                                  "nmi: retn\n"; // 25

static const char macros[] = " .macro twice r\n"
                             " ; A comment.\n"
                             " inc r\n"
                             "\n"
                             " inc r\n"
                             " .endm\n";

// Its code and data have no global to place them by.
static const char other_source[] = " .area _CODE\n"
                                   "quiet: ld a,(count)\n" // 0020
                                   " ret\n"
                                   " .area _HOME\n"
                                   "far:: jp quiet\n" // 0200
                                   " .area _DATA\n"
                                   "count: .ds 2\n";

static void open_game(Loaded *loaded, const char *machine, const char *name) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", scratch_folder(), name);
    loaded_open(loaded, machine, buffer_text(&path));
    buffer_free(&path);
}

static void build(const char *assembler, const char *linker, const char *afterwards) {
    scratch_text("main.s", main_source);
    scratch_text("macros.inc", macros);
    scratch_text("part.inc", " xor a\n twice b\n");
    scratch_text("other.asm", other_source);
    Buffer command = {0};
    buffer_printf(&command,
                  "sdasz80 -g %s main.rel main.s && sdasz80 %s other.rel other.asm && "
                  "sdldz80 -ni %s -b _CODE=0 -b _HOME=0x200 -b _DATA=0x8000 game.ihx main.rel "
                  "other.rel >/dev/null && %s",
                  assembler, assembler, linker, afterwards);
    scratch_run(buffer_text(&command));
    buffer_free(&command);
}

static void check_symbol(const Loaded *loaded, const char *name, SymbolKind kind, unsigned value) {
    const Symbol *symbol = debug_info_find_symbol(loaded->info, name);
    ck_assert_msg(symbol, "%s is missing", name);
    ck_assert_int_eq(symbol->kind, kind);
    ck_assert_uint_eq(address_offset(symbol->address), value);
}

static const struct {
    const char *assembler, *linker, *afterwards;
} builds[] = {
    {"-ploff", "-mw", "true"},
    {"-lof", "-m", "true"},
    {"-logw", "-mwju", "true"},
    {"-plosc", "-mj", "true"},
    {"-ploffy", "-mw", "true"},
    {"-lo", "-mwu", "rm *.lst *.rel"},
    {"-lo", "-mwu", "rm *.rel"},
    {"-loff", "-mwj", "sed -i 's/[ \t]*$/\r/' *.lst *.map *.noi *.rel"},
};

START_TEST(every_way_of_building_reads_the_same) {
    build(builds[_i].assembler, builds[_i].linker, builds[_i].afterwards);
    Loaded loaded = {0};
    open_game(&loaded, "z80", "game.ihx");
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "main.s", 5), "6: 0000");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "main.s", 7), "7: 0003");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "macros.inc", 3), "3: 0003 0008");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "macros.inc", 5), "5: 0004 0009");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x05), "main.s:8");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x07), "part.inc:1");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x0B), "main.s:15");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x0C), "main.s:17");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x1F), "main.s:19");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x23), "other.asm:3");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x66), "main.s:25");
    check_symbol(&loaded, "a_global_name_that_is_longer_than_32_characters", SYMBOL_ROUTINE, 0);
    check_symbol(&loaded, "far", SYMBOL_ROUTINE, 0x200);
    check_symbol(&loaded, "count", SYMBOL_DATA, 0x8005);
    check_symbol(&loaded, "SIZE", SYMBOL_CONSTANT, 5);
    check_symbol(&loaded, "l__DATA", SYMBOL_CONSTANT, 7);
    check_symbol(&loaded, "s__HOME", SYMBOL_CONSTANT, 0x200);
    ck_assert_uint_eq(debug_info_find_symbol(loaded.info, "buffer")->size, 5);
    ck_assert_ptr_null(debug_info_find_symbol(loaded.info, "lost"));
    ck_assert_ptr_null(debug_info_find_symbol(loaded.info, "inside"));
    ck_assert_ptr_null(debug_info_find_symbol(loaded.info, "a_global_"));
    loaded_free(&loaded);
}
END_TEST

static const struct {
    const char *change, *warning;
} troubles[] = {
    {"rm *.rel", "other.lst:2: cannot tell where area _CODE was linked"},
    {"sed -i 's/10 FE/10 FD/' main.lst", "is stale: it has FD at 0006"},
    {"sed -i '3s/.*/rubbish/' other.lst", "other.lst:3: skipped \"rubbish\""},
    {"sed -i '10s/.*/rubbish/' game.map", "game.map:10: skipped \"rubbish\""},
    {"sed -i '2s/0x/0y/' game.noi", "game.noi:2: skipped"},
    {"sed -i 's/xor a/xor b/' part.inc", "part.inc differs from line 1"},
};

START_TEST(trouble_is_named_and_the_rest_loads) {
    build("-plogff", "-mwj", troubles[_i].change);
    Loaded loaded = {0};
    open_game(&loaded, "z80", "game.ihx");
    ck_assert_contains(buffer_text(&loaded.warnings), troubles[_i].warning);
    ck_assert_str_eq(loaded_line_at(&loaded, 0x0C), "main.s:17");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x200), "other.asm:5");
    loaded_free(&loaded);
}
END_TEST

START_TEST(a_noice_file_serves_alone) {
    build("-og", "-j", "true");
    Loaded loaded = {0};
    open_game(&loaded, "z80", "game.ihx");
    check_symbol(&loaded, "far", SYMBOL_ROUTINE, 0x200);
    check_symbol(&loaded, "s__HOME", SYMBOL_CONSTANT, 0x200);
    loaded_free(&loaded);
}
END_TEST

START_TEST(unlisted_macros_belong_to_their_call) {
    scratch_text("macros.inc", macros);
    scratch_text("main.s", " .nlist\n .include \"macros.inc\"\n .list\ngo:: twice a\n ret\n");
    scratch_run("sdasz80 -ploff main.rel main.s && sdldz80 -nmwi game.ihx main.rel");
    Loaded loaded = {0};
    open_game(&loaded, "z80", "game.ihx");
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    ck_assert_str_eq(loaded_line_at(&loaded, 1), "main.s:4");
    ck_assert_str_eq(loaded_line_at(&loaded, 2), "main.s:5");
    loaded_free(&loaded);
}
END_TEST

START_TEST(high_address_bits_are_the_page) {
    scratch_text("main.s", " .area _CODE\nstart:: jp 0xC220\n .ds 13\n ret\n"
                           " .area _BANK1\nfar:: nop\n");
    scratch_run(
        "sdasz80 -ploff main.rel main.s && "
        "sdldz80 -nmwi -b _CODE=0xC210 -b _BANK1=0x1C220 game.ihx main.rel && rm game.ihx && "
        "{ head -c 512 /dev/zero; printf 'NC100PRG........\\303\\040\\302.............\\311'; "
        "head -c 32223 /dev/zero; } >game.bin");
    Loaded loaded = {0};
    open_game(&loaded, "nc100", "game.bin");
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    Address start = debug_info_find_symbol(loaded.info, "start")->address;
    Address far = debug_info_find_symbol(loaded.info, "far")->address;
    ck_assert_int_eq(address_bank(far), address_bank(start) + 1);
    ck_assert_str_eq(loaded_line_at(&loaded, far), "main.s:6");
    ck_assert_str_eq(loaded_line_at(&loaded, start + 0x10), "main.s:4");
    loaded_free(&loaded);
}
END_TEST

START_TEST(damage_to_one_module_spares_the_others) {
    static const char *const names[] = {"main.lst", "main.rel", "game.noi"};
    build("-logff", "-mwj", "true");
    uint64_t random = 1;
    for (unsigned round = 0; round < DAMAGE_ROUNDS; round++) {
        const char *name = names[round % COUNT_OF(names)];
        Buffer path = {0};
        buffer_printf(&path, "%s/%s", scratch_folder(), name);
        Buffer text = {0};
        Error error;
        ck_assert(file_read(buffer_text(&path), SIZE_MAX / 2, &text, &error));
        text.bytes[test_random(&random) % text.size] = (uint8_t) " \n19:.\"$"[round % 8];
        scratch_file(name, text.bytes, text.size);
        buffer_free(&path);
        buffer_free(&text);
        Loaded loaded = {0};
        open_game(&loaded, "z80", "game.ihx");
        ck_assert_str_eq(loaded_line_at(&loaded, 0x200), "other.asm:5");
        loaded_free(&loaded);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_way_of_building_reads_the_same, 0, COUNT_OF(builds));
    tcase_add_loop_test(tests, trouble_is_named_and_the_rest_loads, 0, COUNT_OF(troubles));
    tcase_add_test(tests, a_noice_file_serves_alone);
    tcase_add_test(tests, unlisted_macros_belong_to_their_call);
    tcase_add_test(tests, high_address_bits_are_the_page);
    tcase_add_test(tests, damage_to_one_module_spares_the_others);
}

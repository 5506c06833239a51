// A BIOS's and a kernel's debug information belongs where their bytes run.
#include "debug/symbols/debug_info.h"
#include "tests/support/mark2_rig.h"

static const char bios[] = " ld a,(table)\n di\n halt\n"
                           "irq: ei\n reti\n"
                           "service: xor a\n ret\n"
                           "table: db 1,2,3\n";
static Rig rig;
static DebugInfo *info;

static void free_all(void) {
    debug_info_free(info);
    info = NULL;
    rig_free(&rig);
}

// Returns the warnings.
static const char *load(void) {
    ck_assert_msg(rig_create(&rig), "%s", rig.error.message);
    DebugInfoRequest request = {
        .machine = rig.machine, .rom_path = rig.rom.name, .program_path = rig.program.name};
    buffer_clear(&rig.text);
    info = debug_info_load(&request, &rig.text, &rig.error);
    ck_assert_msg(info, "%s", rig.error.message);
    return buffer_text(&rig.text);
}

static void expect_symbol(const char *name, SymbolKind kind, uint16_t address) {
    const Symbol *symbol = debug_info_find_symbol(info, name);
    ck_assert_ptr_nonnull(symbol);
    ck_assert_msg(symbol->kind == kind, "%s is of kind %d", name, symbol->kind);
    ck_assert_uint_eq(symbol->address, address_in_bank(0, address));
}

START_TEST(a_bios_is_described_where_it_runs) {
    bool banked = _i % 2;
    bool has_listing = _i < 2;
    uint16_t body = banked ? MARK2_BIOS_VECTORS : MARK2_BIOS_BODY;
    rig_set(&rig, "revision", banked ? "2011" : "2010");
    rig_give_bios(&rig, bios);
    if (!has_listing)
        scratch_run("rm bios.lst");
    ck_assert_str_eq(load(), "");
    expect_symbol("boot", SYMBOL_ROUTINE, body + 3);
    expect_symbol("irq", SYMBOL_ROUTINE, body + 16);
    expect_symbol("service", SYMBOL_ROUTINE, body + 19);
    expect_symbol("table", SYMBOL_DATA, body + 21);
    if (has_listing)
        ck_assert_uint_eq(debug_info_line_at(info, address_in_bank(0, body))->line, 6);
}

START_TEST(a_stale_listing_of_the_body_is_noticed) {
    rig_give_bios(&rig, bios);
    rig.rom.bytes.bytes[MARK2_BIOS_VECTORS] = 0;
    ck_assert_contains(load(), "it has 77 at 8000, where the ROM has 00");
}

START_TEST(a_kernel_is_described_before_it_boots) {
    static const uint8_t header[] = {2, 3, 0, 0xC3, 0x00, 0x02};
    uint8_t bytes[3 + 0x201] = {[3 + 0x200] = 0x76};
    memcpy(bytes, header, sizeof header);
    const char *path =
        scratch_assemble("kernel", " db 2,3,0\n org 0\n jp main\n ds 0x200-$\nmain: halt\n");
    rig_give_program(&rig, path, bytes, sizeof bytes);
    rig_give_bios(&rig, bios);
    ck_assert_str_eq(load(), "");
    expect_symbol("main", SYMBOL_ROUTINE, 0x200);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, free_all);
    tcase_add_loop_test(tests, a_bios_is_described_where_it_runs, 0, 4);
    tcase_add_test(tests, a_stale_listing_of_the_body_is_noticed);
    tcase_add_test(tests, a_kernel_is_described_before_it_boots);
}

#include "tests/support/notepad.h"

// Maps page A at 4000, and reads or writes its first byte.
#define PAGE_ROUTINES                                                                              \
    " jr main\n"                                                                                   \
    "peek: out (0x11),a\n ld a,(0x4000)\n jp keep\n"                                               \
    "poke: out (0x11),a\n ld (0x4000),a\n ret\n"                                                   \
    "main:"

static void start_with_card(Notepad *notepad, const char *code, size_t size) {
    Program card = notepad_card(size);
    notepad_start(notepad, code, &card);
    program_free(&card);
}

START_TEST(pages_wrap_and_the_ports_read_back) {
    Notepad notepad;
    notepad_start(&notepad,
                  PAGE_ROUTINES " ld a,0x41\n call poke\n ld a,0x45\n call peek\n"
                                " in a,(0x11)\n call keep\n"
                                " ld a,0\n call poke\n ld a,0x10\n call peek\n"
                                " ld a,0x80\n call peek\n ld a,0xc1\n call peek\n"
                                " ld a,0x7d\n out (0x11),a",
                  NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 5), "41 45 c3 ff ff");
    ck_assert_int_eq(address_bank(bus_locate(&notepad.machine->bus, 0x4000)), 0x41);
    ck_assert_contains(notepad_devices(&notepad), "mmu.4000=0x7d (ram 1)\n");
    notepad_free(&notepad);
}
END_TEST

static const struct {
    size_t file_size;
    const char *first_bytes; // Of pages 80, 84 and 88.
    int last_bank;
} cards[] = {
    {0x300, "80 84 88", 0xBF},   {0x4000, "80 84 88", 0xBF},  {0x10000, "88 88 88", 0x83},
    {0x10001, "80 84 88", 0xBF}, {0x20000, "88 84 88", 0x87}, {0x100000, "80 84 88", 0xBF},
};

START_TEST(a_whole_card_keeps_its_size_and_repeats) {
    Notepad notepad;
    Bank bank;
    start_with_card(&notepad,
                    PAGE_ROUTINES " ld a,0x80\n call poke\n ld a,0x84\n call poke\n"
                                  " ld a,0x88\n call poke\n ld a,0x80\n call peek\n"
                                  " ld a,0x84\n call peek\n ld a,0x88\n call peek",
                    cards[_i].file_size);
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 3), cards[_i].first_bytes);
    ck_assert(nc100_type.bank(notepad.machine, cards[_i].last_bank, &bank));
    ck_assert(!nc100_type.bank(notepad.machine, cards[_i].last_bank + 1, &bank));
    ck_assert(nc100_type.bank(notepad.machine, NC_CARD, &bank));
    ck_assert_str_eq(bank.name, "card 0");
    notepad_free(&notepad);
}
END_TEST

START_TEST(attribute_space_hides_the_card) {
    Notepad notepad;
    start_with_card(&notepad,
                    PAGE_ROUTINES " ld a,0x80\n call poke\n ld a,0x7f\n out (0x30),a\n"
                                  " ld (0x4000),a\n ld a,(0x4000)\n call keep\n"
                                  " ld a,0xff\n out (0x30),a\n ld a,(0x4000)\n call keep",
                    0x300);
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 2), "ff 80");
    notepad_free(&notepad);
}
END_TEST

static const struct {
    const char *control, *choice, *results; // The status port, then a byte written to the card.
} switches[] = {
    {"card", "in", "31 80"},     {"card", "protected", "71 00"}, {"card", "out", "b1 ff"},
    {"battery", "low", "39 80"}, {"lithium", "low", "35 80"},    {"card-battery", "low", "21 80"},
    {"voltage", "low", "11 80"}, {"printer", "busy", "32 80"},
};

START_TEST(controls_show_in_the_status_port) {
    Notepad notepad;
    Buffer field = {0};
    start_with_card(&notepad,
                    PAGE_ROUTINES " in a,(0xa0)\n call keep\n"
                                  " ld a,0x80\n call poke\n call peek",
                    0x300);
    notepad_control(&notepad, "card", "out");
    notepad_control(&notepad, "card", "in");
    notepad_control(&notepad, switches[_i].control, switches[_i].choice);
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 2), switches[_i].results);
    buffer_printf(&field, "status.%s=%s\n", switches[_i].control, switches[_i].choice);
    ck_assert_contains(notepad_devices(&notepad), buffer_text(&field));
    buffer_free(&field);
    notepad_free(&notepad);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, pages_wrap_and_the_ports_read_back);
    tcase_add_loop_test(tests, a_whole_card_keeps_its_size_and_repeats, 0, COUNT_OF(cards));
    tcase_add_test(tests, attribute_space_hides_the_card);
    tcase_add_loop_test(tests, controls_show_in_the_status_port, 0, COUNT_OF(switches));
}

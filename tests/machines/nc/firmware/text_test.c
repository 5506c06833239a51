#include <stdio.h>

#include "machines/chips/font6x8.h"
#include "machines/nc/firmware/system.h"
#include "tests/support/nc_caller.h"

enum { COLUMNS = 80, ROWS = 8 };

static const struct {
    const char *code, *screen;
} screens[] = {
    {"ld a,'A'|call txtoutput|call txtoutput", "AA"},
    {"ld hl,s|jp textout|s: db \"ab\",10,\"c\",13,\"d\",7,0", "ab\nd c"},
    {"ld a,13|call txtwrchar|ld a,1|call txtoutput|ld a,0x9c|call txtoutput", "♪☺£"},
    {"call col1|ld hl,s|call col1text|call col1text|call col1|jp col1text|s: db \"x\",0",
     "x\nx\nx"},
    {"ld hl,0x0302|call txtsetcursor|ld a,'x'|call txtoutput", "\n\n   x"},
    {"ld hl,s|call textout|ld hl,0x0100|ld de,0x0200|call txtsetwindow|jp txtclearwindow|"
     "s: db \"abcd\",0",
     "a  d"},
    {"ld hl,0x0101|ld de,0x0202|call txtsetwindow|ld hl,s|jp textout|s: db \"abcd\",0",
     "\n ab\n cd"},
    {"ld hl,0x0101|ld de,0x0202|call txtsetwindow|ld hl,s|jp textout|s: db \"abcde\",0",
     "\n cd\n e"},
    {"ld a,0x43|out (0x13),a|ld a,'x'|call txtoutput", "x"},
};

START_TEST(printing_shows_on_the_screen) {
    Machine *machine = caller_complete(screens[_i].code, "");
    caller_assert_screen(machine, screens[_i].screen);
    machine_destroy(machine);
}
END_TEST

static const char *const preserving[] = {
    "txtoutput",       "txtwrchar",      "txtcuroff",     "txtcuron",
    "txtboldoff",      "txtboldon",      "txtinverseoff", "txtinverseon",
    "txtunderlineoff", "txtunderlineon", "kmcharreturn",  "kmsettickcount",
    "textout",         "col1",           "col1text",      "txtclearwindow",
    "txtsetcursor",    "txtsetwindow",   "kmsetyellow"};

START_TEST(routines_with_no_result_preserve_every_register) {
    char code[200];
    snprintf(code, sizeof code,
             "ld bc,0x41d7|push bc|pop af|ld de,0x1234|ld hl,0x5678|ld ix,1|ld iy,2|call %s",
             preserving[_i]);
    Machine *machine = caller_complete_despite_misuse(code, "");
    const Z80 *z80 = caller_cpu(machine);
    const uint16_t found[] = {z80->af, z80->bc, z80->de, z80->hl, z80->ix, z80->iy};
    const uint16_t expected[] = {0x41D7, 0x41D7, 0x1234, 0x5678, 1, 2};
    ck_assert_mem_eq(found, expected, sizeof found);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code;
    uint16_t hl, de;
    bool carry;
} results[] = {
    {"scf|call txtgetwindow", 0x0000, 0x4F07, false},
    {"ld hl,0x0a02|ld de,0x1405|call txtsetwindow|ld hl,0|ld de,0|or a|call txtgetwindow", 0x0A02,
     0x1405, true},
    {"ld hl,0xffff|ld de,0|call txtsetwindow|scf|call txtgetwindow", 0x0000, 0x4F07, false},
    {"ld hl,0x0a02|ld de,0x1405|call txtsetwindow|ld hl,0xffff|call txtsetcursor|or a|"
     "call txtgetcursor",
     0x0A03, 0x1405, false},
    {"ld de,0|or a|call padgetversion", 106, 0, false},
    {"ld de,0|or a|call padgetticker", 0xB3BB, 0, false},
};

START_TEST(queries_give_their_results) {
    Machine *machine = caller_complete_despite_misuse(results[_i].code, "");
    ck_assert_uint_eq(caller_cpu(machine)->hl, results[_i].hl);
    ck_assert_uint_eq(caller_cpu(machine)->de, results[_i].de);
    ck_assert_int_eq(caller_flag(machine, Z80_FLAG_C), results[_i].carry);
    machine_destroy(machine);
}
END_TEST

START_TEST(textoutcount_counts_in_b) {
    Machine *machine = caller_complete("ld c,9|ld hl,s|jp textoutcount|s: db \"abc\",13,0", "");
    ck_assert_uint_eq(caller_cpu(machine)->bc, 0x0409);
    caller_assert_screen(machine, "abc");
    machine_destroy(machine);
}
END_TEST

START_TEST(the_bell_sounds_briefly) {
    Machine *machine = caller_start("ld a,7|call txtoutput|call kmwaitkbd");
    caller_run(machine, 2);
    ck_assert(!(nc_board(machine)->sound[1] & NC_SOUND_OFF));
    caller_run(machine, 10);
    ck_assert(nc_board(machine)->sound[1] & NC_SOUND_OFF);
    machine_destroy(machine);
}
END_TEST

// The text window as a grid of characters.

typedef struct Cell {
    uint8_t character, attributes;
} Cell;

typedef struct Model {
    Cell cells[ROWS][COLUMNS];
    int left, top, right, bottom;
    int x, y; // On the screen.
    uint8_t attributes;
    bool cursor;
} Model;

static void model_scroll(Model *model) {
    for (int y = model->top; y <= model->bottom; y++)
        for (int x = model->left; x <= model->right; x++)
            model->cells[y][x] = y < model->bottom ? model->cells[y + 1][x] : (Cell){0};
}

static void model_line_feed(Model *model) {
    model->x = MIN(model->x, model->right);
    if (model->y == model->bottom)
        model_scroll(model);
    else
        model->y++;
}

static void model_print(Model *model, uint8_t character) {
    if (model->x > model->right) {
        model->x = model->left;
        model_line_feed(model);
    }
    model->cells[model->y][model->x++] = (Cell){character, model->attributes};
}

static void call(Machine *machine, uint16_t entry, uint8_t a, uint16_t hl, uint16_t de) {
    Z80 *z80 = caller_cpu(machine);
    z80->af = make_pair(a, 0);
    z80->hl = hl;
    z80->de = de;
    cpu_call(machine->cpu, &machine->bus, entry, NC_EXIT_ADDRESS);
    caller_finish(machine);
}

enum {
    TXTCLEARWINDOW = 0xB824,
    TXTCUROFF = 0xB827,
    TXTOUTPUT = 0xB833,
    TXTSETCURSOR = 0xB836,
    TXTSETWINDOW = 0xB839,
    TXTWRCHAR = 0xB83C,
    TXTBOLDOFF = 0xB83F, // Then on, and the same pair for inverse and for underline.
};

static void random_call(Machine *machine, Model *model, uint64_t *seed) {
    static const uint8_t styles[] = {FONT_BOLD, FONT_INVERSE, FONT_UNDERLINE};
    int x1 = test_random(seed) % 90, x2 = test_random(seed) % 90;
    int y1 = test_random(seed) % 10, y2 = test_random(seed) % 10;
    uint8_t byte = test_random(seed);
    bool on = byte & 1;
    switch (test_random(seed) % 24) {
    case 0:
        call(machine, TXTSETWINDOW, 0, make_pair(x1, y1), make_pair(x2, y2));
        model->x = model->left = MIN(MIN(x1, x2), COLUMNS - 1);
        model->y = model->top = MIN(MIN(y1, y2), ROWS - 1);
        model->right = MIN(MAX(x1, x2), COLUMNS - 1);
        model->bottom = MIN(MAX(y1, y2), ROWS - 1);
        break;
    case 1:
        call(machine, TXTSETCURSOR, 0, make_pair(x1, y1), 0);
        model->x = MIN(model->left + x1, model->right);
        model->y = MIN(model->top + y1, model->bottom);
        break;
    case 2:
        call(machine, TXTCLEARWINDOW, 0, 0, 0);
        for (int y = 0; y < ROWS; y++)
            model_scroll(model);
        model->x = model->left;
        model->y = model->top;
        break;
    case 3:
        call(machine, TXTCUROFF + 3 * on, 0, 0, 0);
        model->cursor = on;
        break;
    case 4:
        call(machine, TXTBOLDOFF + 6 * (x1 % 3) + 3 * on, 0, 0, 0);
        model->attributes = (model->attributes & ~styles[x1 % 3]) | (on ? styles[x1 % 3] : 0);
        break;
    case 5:
        call(machine, TXTOUTPUT, '\n', 0, 0);
        model_line_feed(model);
        break;
    case 6:
        call(machine, TXTOUTPUT, '\r', 0, 0);
        model->x = model->left;
        break;
    default:
        call(machine, byte < ' ' || on ? TXTWRCHAR : TXTOUTPUT, byte, 0, 0);
        model_print(model, byte);
    }
}

static void model_render(const Model *model, uint8_t frame[][NC_SCREEN_STRIDE]) {
    for (int y = 0; y < ROWS; y++) {
        for (int x = 0; x < COLUMNS; x++) {
            uint8_t rows[FONT_HEIGHT];
            font6x8_glyph(model->cells[y][x].character, model->cells[y][x].attributes, rows);
            bool is_cursor = model->cursor && y == model->y && x == MIN(model->x, model->right);
            for (int i = 0; i < FONT_WIDTH * FONT_HEIGHT; i++) {
                int line = i / FONT_WIDTH, pixel = x * FONT_WIDTH + i % FONT_WIDTH;
                if ((rows[line] >> (FONT_WIDTH - 1 - i % FONT_WIDTH) & 1) != is_cursor)
                    frame[y * FONT_HEIGHT + line][pixel / 8] |= 0x80 >> pixel % 8;
            }
        }
    }
}

START_TEST(random_calls_draw_what_the_model_does) {
    uint64_t seed = _i;
    Model model = {.right = COLUMNS - 1, .bottom = ROWS - 1};
    Machine *machine = caller_complete("", "");
    for (int step = 0; step < 600; step++) {
        uint8_t frame[ROWS * FONT_HEIGHT][NC_SCREEN_STRIDE] = {{0}};
        random_call(machine, &model, &seed);
        model_render(&model, frame);
        ck_assert_msg(memcmp(frame, nc_frame_buffer(machine), sizeof frame) == 0, "step %d", step);
    }
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, printing_shows_on_the_screen, 0, COUNT_OF(screens));
    tcase_add_loop_test(tests, routines_with_no_result_preserve_every_register, 0,
                        COUNT_OF(preserving));
    tcase_add_loop_test(tests, queries_give_their_results, 0, COUNT_OF(results));
    tcase_add_test(tests, textoutcount_counts_in_b);
    tcase_add_test(tests, the_bell_sounds_briefly);
    tcase_add_loop_test(tests, random_calls_draw_what_the_model_does, 0, 4);
}

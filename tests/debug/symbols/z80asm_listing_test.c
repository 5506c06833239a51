// Random sources, whose true addresses are known, through the real assembler.
#include <stdio.h>

#include "base/file.h"
#include "tests/support/symbols.h"

enum { SEEDS = 40, UNITS = 7, MAX_STEPS = 12, NOT_A_UNIT = -1, DAMAGE_ROUNDS = 200 };

// A line that makes bytes or brings in another unit.
typedef struct Step {
    unsigned line, size;
    int unit;
} Step;

// A file, or a macro in macros.asm. It uses only earlier units.
typedef struct Unit {
    char file[16];
    bool is_macro;
    Step steps[MAX_STEPS];
    size_t step_count;
} Unit;

typedef struct Source {
    Buffer text;
    unsigned lines;
} Source;

static const struct {
    const char *text;
    unsigned size;
} statements[] = {
    {"", 0},
    {"; if 0", 0},
    {" nop ; include \"x\"", 1},
    {"\tLD (IX+1),last&255\r", 4},
    {" call last", 3},
    {" db 1,\"a;\\\"b\",2,3,4,5,6,7,8,9,10,11,12", 16},
    {" dw last,2", 4},
    {" ds 5", 5},
    {" defs TWO,0xff", 2},
    {" ds 0", 0},
    {" incbin \"three.dat\"", 3},
};

static const struct {
    const char *text;
    bool holds;
} conditions[] = {
    {"TWO", true},
    {"TWO-2", false},
    {"010 == 8 & 0ah = 10", true},
    {"1+2*3 != 7", false},
    {"'a' > (%11)<<4", true},
    {"&h10-$10 | 10b-@22", false},
    {"$ < 0 ? 0 : ~0", true},
    {"(7 - 4)/4", false},
};

static void put(Source *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&source->text, format, arguments);
    va_end(arguments);
    buffer_append_byte(&source->text, '\n');
    source->lines++;
}

static void put_step(Source *source, Unit *units, int number, bool taken, uint64_t *random) {
    Step step = {source->lines + 1, 0, NOT_A_UNIT};
    if (number > 0 && test_random(random) % 3 == 0) {
        step.unit = (int)(test_random(random) % (unsigned)number);
        put(source, units[step.unit].is_macro ? " unit%d" : " include 'unit%d.asm'", step.unit);
    } else {
        size_t choice = test_random(random) % COUNT_OF(statements);
        step.size = statements[choice].size;
        put(source, "%s", statements[choice].text);
    }
    if (taken)
        units[number].steps[units[number].step_count++] = step;
}

static void put_body(Source *source, Unit *units, int number, uint64_t *random) {
    for (int i = 0; i < MAX_STEPS / 2; i++) {
        if (test_random(random) % 4 > 0) {
            put_step(source, units, number, true, random);
            continue;
        }
        size_t choice = test_random(random) % COUNT_OF(conditions);
        put(source, " if %s", conditions[choice].text);
        put_step(source, units, number, conditions[choice].holds, random);
        put(source, " if 0\n endif\n else");
        source->lines += 2;
        put_step(source, units, number, !conditions[choice].holds, random);
        put(source, " endif");
    }
}

static const char *assemble_random(Unit *units, uint64_t seed) {
    Source macros = {0};
    for (int number = 0; number < UNITS; number++) {
        Unit *unit = &units[number];
        *unit = (Unit){"macros.asm", number < UNITS - 1 && test_random(&seed) % 2, {{0}}, 0};
        if (unit->is_macro) {
            put(&macros, "unit%d: macro", number);
            put_body(&macros, units, number, &seed);
            put(&macros, " endm");
        } else {
            Source source = {0};
            snprintf(unit->file, sizeof unit->file, "unit%d.asm", number);
            put_body(&source, units, number, &seed);
            scratch_text(unit->file, buffer_text(&source.text));
            buffer_free(&source.text);
        }
    }
    scratch_text("macros.asm", buffer_text(&macros.text));
    scratch_text("three.dat", "abc");
    buffer_free(&macros.text);
    return scratch_assemble("main", "TWO: equ 2\n include \"macros.asm\"\n nop\n"
                                    " include \"unit6.asm\"\nlast: ret\n");
}

static void check_unit(Loaded *loaded, const Unit *units, int number, Address *address) {
    const Unit *unit = &units[number];
    for (const Step *step = unit->steps; step < unit->steps + unit->step_count; step++) {
        char expected[32];
        snprintf(expected, sizeof expected, "%s:%u", unit->file, step->line);
        if (step->unit != NOT_A_UNIT)
            check_unit(loaded, units, step->unit, address);
        for (unsigned i = 0; i < step->size; i++)
            ck_assert_str_eq(loaded_line_at(loaded, (*address)++), expected);
    }
}

START_TEST(every_byte_has_its_true_line) {
    Unit units[UNITS];
    Loaded loaded = {0};
    loaded_open(&loaded, "z80", assemble_random(units, (uint64_t)_i));
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    Address address = 1;
    check_unit(&loaded, units, UNITS - 1, &address);
    ck_assert_str_eq(loaded_line_at(&loaded, address), "main.asm:5");
    loaded_free(&loaded);
}
END_TEST

START_TEST(a_damaged_listing_still_gives_ordered_lines) {
    static const char junk[] = "\n\t #09f.:\"(";
    Unit units[UNITS];
    Buffer path = {0};
    Buffer listing = {0};
    Error error;
    uint64_t random = 1;
    const char *program = assemble_random(units, 1);
    buffer_printf(&path, "%s/main.lst", scratch_folder());
    ck_assert(file_read(buffer_text(&path), SIZE_MAX, &listing, &error));
    for (int round = 0; round < DAMAGE_ROUNDS; round++) {
        listing.bytes[test_random(&random) % listing.size] =
            junk[test_random(&random) % sizeof junk];
        scratch_file("main.lst", listing.bytes, listing.size);
        Loaded loaded = {0};
        loaded_open(&loaded, "z80", program);
        size_t count;
        const SourceLine *lines = debug_info_lines(loaded.info, &count);
        for (size_t i = 1; i < count; i++)
            if (lines[i - 1].address + lines[i - 1].size > lines[i].address)
                ck_abort_msg("round %d: lines overlap at %x", round, lines[i].address);
        loaded_free(&loaded);
    }
    buffer_free(&path);
    buffer_free(&listing);
}
END_TEST

START_TEST(a_listing_with_no_rows_gives_no_lines) {
    static const char *const listings[] = {"# File main.asm\n0000\t\t\t; A comment.\n",
                                           "|SLD.data.version|1\n"};
    Loaded loaded = {0};
    size_t count;
    scratch_file("main.lst", listings[_i], strlen(listings[_i]));
    loaded_open(&loaded, "z80", scratch_file("main.bin", "\x76", 1));
    debug_info_lines(loaded.info, &count);
    ck_assert_uint_eq(count, 0);
    loaded_free(&loaded);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_listing_with_no_rows_gives_no_lines, 0, 2);
    tcase_add_loop_test(tests, every_byte_has_its_true_line, 0, SEEDS);
    tcase_add_test(tests, a_damaged_listing_still_gives_ordered_lines);
}

// The readers for pasmo, GNU as and ld, and lists of equates, against the real tools' output.
#include <stdlib.h>

#include "tests/support/symbols.h"

#define PASMO "pasmo -d p.asm p.bin p.sym > p.lst"
#define GNU_AS "z80-unknown-coff-as"
#define GNU_LD "z80-unknown-coff-ld -T p.ld -Map p.map --oformat binary -o p.bin"

enum { SEEDS = 16, FILES = 3, MACROS = 3 };

static Loaded loaded;

static void build(const char *command) {
    const char *program = scratch_text("p.bin", "");
    scratch_run(command);
    loaded_free(&loaded);
    loaded_open(&loaded, "z80", program);
}

static void clean_up(void) {
    loaded_free(&loaded);
}

typedef struct Dialect {
    const char *names[FILES];
    const char *dot, *macro, *end_loop, *command;
} Dialect;

static const Dialect dialects[] = {
    {{"p.asm", "a.inc", "b.inc"}, "", "m%u macro", "endm", PASMO},
    {{"p.s", "a.inc", "b.inc"},
     ".",
     " .macro m%u",
     ".endr",
     GNU_AS " -alcms=p.lst -o p.o p.s && " GNU_LD " p.o"},
    {{"p.s", "a.inc", "b.inc"},
     ".",
     " .macro m%u",
     ".endr",
     GNU_AS " -almn=p.lst -o p.o p.s && " GNU_LD " p.o"},
};

// Where a byte comes from, which the generator knows.
typedef struct Origin {
    uint32_t file, line;
} Origin;

typedef struct Generator {
    const Dialect *dialect;
    uint64_t random;
    Buffer text[FILES];
    uint32_t lines[FILES];
    Buffer macros[MACROS]; // The Origin of each byte.
    unsigned macro_count, labels, open_conditions;
} Generator;

static unsigned pick(Generator *generator, unsigned count) {
    return test_random(&generator->random) % count;
}

static void emit(Generator *generator, uint32_t file, Buffer *truth, unsigned size,
                 const char *format, ...) PRINTF_LIKE(5);
static void emit(Generator *generator, uint32_t file, Buffer *truth, unsigned size,
                 const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&generator->text[file], format, arguments);
    va_end(arguments);
    buffer_append_byte(&generator->text[file], '\n');
    Origin origin = {file, ++generator->lines[file]};
    while (size-- > 0)
        buffer_append(truth, &origin, sizeof origin);
}

// NOLINTNEXTLINE(misc-no-recursion): Blocks nest, to a fixed depth.
static void generate(Generator *g, uint32_t file, Buffer *truth, unsigned depth) {
    const char *dot = g->dialect->dot;
    for (unsigned count = depth ? 1 + pick(g, 3) : 12; count > 0; count--) {
        unsigned choice = pick(g, depth < 3 ? 10 : 7);
        unsigned n = pick(g, 3);
        Buffer inner[2] = {0};
        if (choice <= 1) {
            emit(g, file, truth, 2, " ld a,%u", n);
        } else if (choice == 2) {
            emit(g, file, truth, 3, " jp start ; endif");
        } else if (choice == 3) {
            emit(g, file, truth, 0, "%s", n ? "; if" : "");
        } else if (choice == 4) {
            emit(g, file, truth, 26, " db \"abcdefghijklmnopqrstuvwx;z\"");
        } else if (choice == 5 && depth == 0) {
            emit(g, file, truth, n > 0, "l%u:%s", g->labels++, n ? " ret" : "");
        } else if (choice <= 6 && n < g->macro_count) {
            emit(g, file, truth, 0, " m%u", n);
            buffer_append(truth, g->macros[n].bytes, g->macros[n].size);
        } else if (choice == 7 && (g->open_conditions == 0 || *dot)) {
            // pasmo itself loses its way in loops within a false branch.
            emit(g, file, truth, 0, " %srept %u", dot, n);
            generate(g, file, &inner[0], depth + 1);
            emit(g, file, truth, 0, " %s", g->dialect->end_loop);
            while (n-- > 0)
                buffer_append(truth, inner[0].bytes, inner[0].size);
        } else if (choice > 7) {
            emit(g, file, truth, 0, " %sif %u", dot, n % 2);
            g->open_conditions++;
            generate(g, file, &inner[1], depth + 1);
            emit(g, file, truth, 0, " %selse", dot);
            generate(g, file, &inner[0], depth + 1);
            emit(g, file, truth, 0, " %sendif", dot);
            g->open_conditions--;
            buffer_append(truth, inner[n % 2].bytes, inner[n % 2].size);
        }
        buffer_free(&inner[0]);
        buffer_free(&inner[1]);
        if (depth == 0 && count == 6 && file + 1 < FILES) {
            emit(g, file, truth, 0, " %sinclude \"%s\"", dot, g->dialect->names[file + 1]);
            generate(g, file + 1, truth, 0);
        }
    }
}

START_TEST(every_byte_has_its_true_line) {
    Generator g = {.dialect = &dialects[_i / SEEDS], .random = (uint64_t)_i};
    Buffer truth = {0};
    emit(&g, 0, &truth, 1, "start: nop");
    for (; g.macro_count < MACROS; g.macro_count++) {
        emit(&g, 0, &truth, 0, g.dialect->macro, g.macro_count);
        generate(&g, 0, &g.macros[g.macro_count], 1);
        emit(&g, 0, &truth, 0, " %sendm", g.dialect->dot);
    }
    generate(&g, 0, &truth, 0);
    emit(&g, 0, &truth, 1, " halt");
    for (size_t i = 0; i < FILES; i++) {
        scratch_text(g.dialect->names[i], buffer_text(&g.text[i]));
        buffer_free(&g.text[i]);
        buffer_free(&g.macros[i]);
    }
    scratch_text("p.ld", "SECTIONS { .text 0 : { *(.text) } }");
    build(g.dialect->command);
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    ck_assert_uint_eq(loaded.program.bytes.size, truth.size / sizeof(Origin));
    for (size_t at = 0; at < truth.size / sizeof(Origin); at++) {
        Origin origin;
        memcpy(&origin, truth.bytes + at * sizeof origin, sizeof origin);
        Buffer expected = {0};
        buffer_printf(&expected, "%s:%u", g.dialect->names[origin.file], (unsigned)origin.line);
        ck_assert_str_eq(loaded_line_at(&loaded, (Address)at), buffer_text(&expected));
        buffer_free(&expected);
    }
    buffer_free(&truth);
}
END_TEST

START_TEST(pasmo_directives) {
    scratch_text("b.dat", "12345");
    scratch_text("game.z80", "SIZE equ 1\nstart ld a,SIZE\n irp v,1,2\n ld b,v\n endm\n"
                             "put proc\n local lp\nlp djnz lp\n ret\n endp\n"
                             "pic incbin b.dat\n org 20h\ntail equ $\n ret\n end\n nop\n");
    build("pasmo -d game.z80 p.bin p.sym | sed 's/$/ /' > p.lst");
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    ck_assert_str_eq(loaded_breakpoint(&loaded, "game.z80", 4), "4: 0002 0004");
    ck_assert_str_eq(loaded_line_at(&loaded, 13), "game.z80:11");
    ck_assert_str_eq(loaded_line_at(&loaded, 0x20), "game.z80:14");
    ck_assert_contains(loaded_symbols(&loaded), "SIZE C 0001");
    ck_assert_contains(loaded_symbols(&loaded), "pic D 0009+5");
    ck_assert_contains(loaded_symbols(&loaded), "tail R 0020");
}
END_TEST

START_TEST(pasmo_gives_no_line_where_the_source_has_changed) {
    scratch_text("p.asm", "one: nop\ntwo: nop\n ld a,1\n ret\nthree: halt\n");
    build(PASMO " && sed -i '2a\\ ld a,2' p.asm");
    ck_assert_contains(buffer_text(&loaded.warnings), "is stale: it does not match p.asm:4");
    ck_assert_str_eq(loaded_line_at(&loaded, 0), "p.asm:1");
    ck_assert_str_eq(loaded_line_at(&loaded, 2), "");
    ck_assert_str_eq(loaded_line_at(&loaded, 5), "p.asm:6");
}
END_TEST

START_TEST(gnu_objects_sections_and_damage) {
    scratch_text("main.s", "K equ 2\nstart: call far\n ld a,(var)\n .data\nvar: .byte 7\n");
    scratch_text("lib/far.s", " .globl far\nfar: nop\n nop\nnear: ret\n");
    scratch_text("p.ld", "SECTIONS { .text 0 : { *(.text) } .data : { *(.data) } top = 3; }");
    build(GNU_AS " -als=main.lst -o main.o main.s && " GNU_AS
                 " -al=lib/far.lst -o lib/far.o lib/far.s && " GNU_LD
                 " main.o lib/far.o && sed -i '6s/0001/0x?1/' lib/far.lst");
    ck_assert_contains(buffer_text(&loaded.warnings), "far.lst:6: skipped");
    ck_assert_ptr_null(strstr(buffer_text(&loaded.warnings), "stale"));
    ck_assert_str_eq(loaded_line_at(&loaded, 8), "lib/far.s:4");
    ck_assert_contains(loaded_symbols(&loaded), "var D 0009+1");
    ck_assert_contains(loaded_symbols(&loaded), "K C 0002");
    ck_assert_contains(loaded_symbols(&loaded), "top C 0003");
    build("printf '\\0\\0\\0' > p.bin");
    ck_assert_contains(buffer_text(&loaded.warnings), "is stale: it has CD at 0000");
}
END_TEST

START_TEST(equates_in_every_spelling) {
    static const char *const lines[] = {
        "k equ 15",     "k: EQU 0Fh ; x",  "k = $0f",         "k := #F",     ".equ k, 0xF",
        "defc k = 17o", "k defl 1111b",    "k .equ &HF",      "k equ %1111", "k equ @17",
        "k equ 15d",    ".set k,17q // x", "# x\nk equ &O17", "k equ -65521"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        scratch_text("p.sym", lines[i]);
        build("printf v > p.bin");
        ck_assert_str_eq(buffer_text(&loaded.warnings), "");
        ck_assert_str_eq(loaded_symbols(&loaded), "k C 000f+0");
    }
}
END_TEST

void add_tests(TCase *tests) {
    // NOLINTNEXTLINE(cert-env33-c): The shell looks along the path.
    if (system("command -v pasmo >/dev/null && command -v " GNU_AS " >/dev/null") != 0)
        skip_all_tests("pasmo or binutils-z80 is not installed");
    tcase_add_checked_fixture(tests, NULL, clean_up);
    tcase_add_loop_test(tests, every_byte_has_its_true_line, 0, SEEDS * COUNT_OF(dialects));
    tcase_add_test(tests, pasmo_directives);
    tcase_add_test(tests, pasmo_gives_no_line_where_the_source_has_changed);
    tcase_add_test(tests, gnu_objects_sections_and_damage);
    tcase_add_test(tests, equates_in_every_spelling);
}

// Times the loading of a large card's listing and labels, beside z80asm's time to assemble it.
#include <stdio.h>

#include "base/file.h"
#include "debug/symbols/debug_info.h"
#include "machines/catalog.h"
#include "tests/bench/bench.h"

enum {
    FEWEST_LINES = 25000,
    MOST_LINES = 400000,
    RUNS = 7,
    ROUTINE_LINES = 20,
    ROUTINE_LABELS = 2,
    ROUTINE_LINES_WITH_BYTES = 18,
    ROUTINES_PER_PAGE = 400,
    PAGE_SIZE = 0x4000,
    MAX_CARD_SIZE = 1 << 20,
};

static const char header[] = "        org 0xc000\n"
                             "        ds 0x200\n"
                             "        db \"NC100PRG\"\n"
                             "        ds 8\n"
                             "        jp routine_0\n"
                             "        db \"BENCH\", 0\n"
                             "        ds 7\n";

static void append_routine(Buffer *source, unsigned number) {
    if (number > 0 && number % ROUTINES_PER_PAGE == 0)
        buffer_printf(source, "        seek %u\n        org 0x4000\n",
                      number / ROUTINES_PER_PAGE * PAGE_SIZE);
    buffer_printf(source,
                  "; Adds up one table, and hands the sum to the routine before.\n"
                  "routine_%u:\n"
                  "        push bc\n"
                  "        ld hl, 0x%04x\n"
                  "        ld b, %u                ; how many there are\n"
                  "        xor a\n"
                  "loop_%u: add a, (hl)\n"
                  "        inc hl\n"
                  "        djnz loop_%u\n"
                  "        ld (ix + %u), a         ; keep the sum\n"
                  "        ld e, a\n"
                  "        ld d, 0\n"
                  "        add hl, de\n"
                  "        cp %u\n"
                  "        call nc, routine_%u\n"
                  "        ex de, hl\n"
                  "        rlca\n"
                  "        pop bc\n"
                  "        ret\n"
                  "        db \"sum\", 0\n",
                  number, 0x8000 + number, number % 251, number, number, number % 127, number % 241,
                  number % ROUTINES_PER_PAGE ? number - 1 : number);
}

// Returns the assembler's time.
static double build_card(unsigned routines) {
    Buffer source = {0};
    buffer_append_text(&source, header);
    for (unsigned i = 0; i < routines; i++)
        append_routine(&source, i);
    bench_write("card.asm", &source);
    buffer_free(&source);
    return bench_time_command((const char *const[]){"z80asm", "-o", "card.bin", "--list=card.lst",
                                                    "--label=card.lbl", "card.asm", NULL});
}

static double time_load(const Machine *machine, unsigned routines) {
    DebugInfoRequest request = {.machine = machine, .program_path = "card.bin"};
    Buffer warnings = {0};
    Error error;
    double start = bench_now();
    DebugInfo *info = debug_info_load(&request, &warnings, &error);
    double seconds = bench_now() - start;
    if (!info || warnings.size > 0)
        bench_fail("%s", info ? buffer_text(&warnings) : error.message);
    size_t lines, symbols;
    debug_info_lines(info, &lines);
    debug_info_symbols(info, &symbols);
    if (lines < (size_t)routines * ROUTINE_LINES_WITH_BYTES ||
        symbols < (size_t)routines * ROUTINE_LABELS)
        bench_fail("%u routines gave only %zu lines and %zu symbols", routines, lines, symbols);
    debug_info_free(info);
    return seconds;
}

static double median_load_time(unsigned routines) {
    Buffer bytes = {0};
    Program program;
    Error error;
    if (!file_read("card.bin", MAX_CARD_SIZE, &bytes, &error) ||
        !program_decode(&program, "card.bin", bytes.bytes, bytes.size, &error))
        bench_fail("%s", error.message);
    MachineConfig config = {.program = &program, .clock = {1992, 9, 1, 12, 0, 0}};
    Machine *machine = machine_create(machine_type_choose("nc100", NULL, &error), &config, &error);
    if (!machine)
        bench_fail("%s", error.message);
    double samples[RUNS];
    for (size_t i = 0; i < RUNS; i++)
        samples[i] = time_load(machine, routines);
    machine_destroy(machine);
    program_free(&program);
    buffer_free(&bytes);
    return bench_median(samples, RUNS);
}

void bench_run(void) {
    printf("%8s %9s %8s %11s %14s\n", "lines", "load (s)", "ns/line", "z80asm (s)",
           "load / z80asm");
    for (unsigned lines = FEWEST_LINES; lines <= MOST_LINES; lines *= 2) {
        double peer = build_card(lines / ROUTINE_LINES);
        double load = median_load_time(lines / ROUTINE_LINES);
        printf("%8u %9.3f %8.0f %11.2f %14.3f\n", lines, load, load / lines * 1e9, peer,
               load / peer);
    }
}

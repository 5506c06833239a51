#include "tests/bench/workload.h"

#include <string.h>
#include <z80ex/z80ex.h>

#include "base/file.h"
#include "tests/bench/bench.h"

enum { MEMORY_SIZE = 0x10000, MAX_IMAGE_SIZE = 0x2000 };

static void translate(const char *source, const char *object) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", BENCH_WORKLOADS, source);
    const char *file = buffer_text(&path);
    if (strstr(source, ".c"))
        bench_time_command((const char *const[]){"sdcc", "-mz80", "-c", "-o", object, file, NULL});
    else
        bench_time_command((const char *const[]){"sdasz80", "-o", object, file, NULL});
    buffer_free(&path);
}

Workload workload_build(const char *source) {
    translate("start.s", "start.rel");
    translate(source, "body.rel");
    bench_time_command((const char *const[]){"sdcc", "-mz80", "--no-std-crt0", "--code-loc",
                                             WORKLOAD_START_TEXT, "--data-loc", "0x6000", "-o",
                                             "linked.ihx", "start.rel", "body.rel", NULL});
    bench_time_command(
        (const char *const[]){"objcopy", "-Iihex", "-Obinary", "linked.ihx", WORKLOAD_FILE, NULL});
    Workload workload = {0};
    Error error;
    if (!file_read(WORKLOAD_FILE, MAX_IMAGE_SIZE, &workload.image, &error))
        bench_fail("%s", error.message);
    return workload;
}

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *memory) {
    (void)cpu, (void)m1;
    return ((uint8_t *)memory)[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *memory) {
    (void)cpu;
    ((uint8_t *)memory)[address] = value;
}

// The workloads use no ports and take no interrupts, so those callbacks are left out.
static Z80EX_CONTEXT *create_peer(const Workload *workload, uint8_t *memory) {
    memcpy(memory + WORKLOAD_START, workload->image.bytes, workload->image.size);
    Z80EX_CONTEXT *cpu =
        z80ex_create(read_memory, memory, write_memory, memory, NULL, NULL, NULL, NULL, NULL, NULL);
    if (!cpu)
        bench_fail("libz80ex: out of memory");
    z80ex_set_reg(cpu, regPC, WORKLOAD_START);
    return cpu;
}

static uint64_t run_peer_to(Z80EX_CONTEXT *cpu, uint16_t address) {
    uint64_t cycles = 0;
    while (z80ex_get_reg(cpu, regPC) != address)
        cycles += (unsigned)z80ex_step(cpu);
    return cycles;
}

void workload_calibrate(Workload *workload) {
    uint8_t memory[MEMORY_SIZE] = {0};
    Z80EX_CONTEXT *cpu = create_peer(workload, memory);
    workload->cycles = run_peer_to(cpu, WORKLOAD_CHECK);
    uint16_t checksum = z80ex_get_reg(cpu, regDE);
    uint8_t *operand = workload->image.bytes + (WORKLOAD_CHECK - WORKLOAD_START) + 1;
    operand[0] = (uint8_t)checksum;
    operand[1] = (uint8_t)(checksum >> 8);
    memcpy(memory + WORKLOAD_CHECK + 1, operand, sizeof checksum);
    workload->cycles += run_peer_to(cpu, WORKLOAD_DONE);
    z80ex_destroy(cpu);
    bench_write(WORKLOAD_FILE, &workload->image);
}

double workload_time_peer(const Workload *workload) {
    uint8_t memory[MEMORY_SIZE] = {0};
    Z80EX_CONTEXT *cpu = create_peer(workload, memory);
    double start = bench_now();
    for (uint64_t cycles = 0; cycles < workload->cycles;)
        cycles += (unsigned)z80ex_step(cpu);
    double seconds = bench_now() - start;
    z80ex_destroy(cpu);
    return seconds;
}

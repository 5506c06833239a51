// Random code, with random interrupts, run on our Z80 and on libz80ex.
#include <z80ex/z80ex.h>

#include "tests/support/flat_z80.h"
#include "tests/support/test.h"

enum { RUNS = 400, STEPS_PER_RUN = 2000, XY = Z80_FLAG_X | Z80_FLAG_Y };

typedef struct Pair {
    FlatZ80 ours;
    Z80EX_CONTEXT *peer;
    uint8_t ram[ADDRESS_SPACE];
    uint32_t port_access;
} Pair;

static const struct {
    Z80_REG_T theirs;
    const char *ours;
} registers[] = {
    {regAF, "af"},   {regBC, "bc"},   {regDE, "de"},     {regHL, "hl"},     {regAF_, "af2"},
    {regBC_, "bc2"}, {regDE_, "de2"}, {regHL_, "hl2"},   {regIX, "ix"},     {regIY, "iy"},
    {regSP, "sp"},   {regI, "i"},     {regIFF1, "iff1"}, {regIFF2, "iff2"},
};

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *pair) {
    (void)cpu, (void)m1;
    return ((Pair *)pair)->ram[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *pair) {
    (void)cpu;
    ((Pair *)pair)->ram[address] = value;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *context) {
    Pair *pair = context;
    (void)cpu;
    pair->port_access = flat_port_access(false, port, pair->ours.port_input);
    return pair->ours.port_input;
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *pair) {
    (void)cpu;
    ((Pair *)pair)->port_access = flat_port_access(true, port, value);
}

static Z80EX_BYTE read_vector(Z80EX_CONTEXT *cpu, void *pair) {
    (void)cpu;
    return ((Pair *)pair)->ours.z80.irq_vector;
}

static uint16_t our_register(const Pair *pair, size_t index) {
    return cpu_get(&pair->ours.z80.cpu, cpu_find_register(&z80_type, registers[index].ours));
}

static bool is_index_prefix(uint8_t byte) {
    return byte == 0xDD || byte == 0xFD;
}

// The flags that libz80ex is known to get wrong: it has no Q, and knows nothing of what a repeating
// block instruction does to the flags or to MEMPTR. The single-step cases check those.
static uint8_t unreliable_flags(const Pair *pair, uint16_t pc, bool memptr_differs) {
    uint8_t op = pair->ram[pc];
    uint8_t next = pair->ram[(uint16_t)(pc + 1)];
    if (((is_index_prefix(op) ? next : op) & 0xF7) == 0x37)
        return XY;
    if (op == 0xED && (next & 0xF4) == 0xB0)
        return next & 2 ? XY | Z80_FLAG_H | Z80_FLAG_PV : XY;
    return memptr_differs && op == 0xCB && (next & 0xC7) == 0x46 ? XY : 0;
}

// It also forms MEMPTR from the new BC after IN B,(C) and IN C,(C).
static bool spoils_memptr(const Pair *pair, uint16_t pc) {
    uint8_t next = pair->ram[(uint16_t)(pc + 1)];
    return pair->ram[pc] == 0xED && ((next & 0xF6) == 0xB2 || (next & 0xF7) == 0x40);
}

static unsigned step_peer(Pair *pair, bool nmi, bool irq) {
    unsigned time = nmi ? z80ex_nmi(pair->peer) : irq ? z80ex_int(pair->peer) : 0;
    if (time > 0)
        return time;
    do
        time += z80ex_step(pair->peer);
    while (z80ex_last_op_type(pair->peer) != 0);
    return time;
}

static void expect(uint16_t pc, const char *what, unsigned ours, unsigned theirs) {
    if (ours != theirs)
        ck_abort_msg("after 0x%04x, %s is 0x%x but libz80ex has 0x%x", pc, what, ours, theirs);
}

static void compare(Pair *pair, uint16_t pc, uint8_t ignored_flags) {
    const Z80 *z80 = &pair->ours.z80;
    Z80EX_CONTEXT *peer = pair->peer;
    z80ex_set_reg(peer, regAF,
                  (z80ex_get_reg(peer, regAF) & ~ignored_flags) | (z80->af & ignored_flags));
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        expect(pc, registers[i].ours, our_register(pair, i),
               z80ex_get_reg(peer, registers[i].theirs));
    expect(pc, "pc", z80->cpu.pc, (uint16_t)(z80ex_get_reg(peer, regPC) + z80ex_doing_halt(peer)));
    expect(pc, "r", low_byte(z80->ir),
           (z80ex_get_reg(peer, regR) & 0x7F) | (z80ex_get_reg(peer, regR7) & 0x80));
    expect(pc, "im", z80->im, z80ex_get_reg(peer, regIM));
    expect(pc, "the port access", pair->ours.port_access, pair->port_access);
}

static void randomise(Pair *pair, uint64_t *seed) {
    static const uint8_t prefixes[] = {0xCB, 0xDD, 0xED, 0xFD};
    flat_z80_init(&pair->ours);
    for (size_t i = 0; i < ADDRESS_SPACE; i++) {
        uint32_t random = test_random(seed);
        pair->ours.ram[i] = pair->ram[i] = random % 6 ? random >> 8 : prefixes[random >> 30];
    }
    pair->peer = z80ex_create(read_memory, pair, write_memory, pair, read_port, pair, write_port,
                              pair, read_vector, pair);
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        cpu_set(&pair->ours.z80.cpu, cpu_find_register(&z80_type, registers[i].ours),
                test_random(seed));
        z80ex_set_reg(pair->peer, registers[i].theirs, our_register(pair, i));
    }
}

START_TEST(random_code_agrees_with_libz80ex) {
    static Pair pair;
    Z80 *z80 = &pair.ours.z80;
    uint64_t seed = 1;
    unsigned interrupts = 0;
    for (int run = 0; run < RUNS; run++) {
        bool memptr_differs = true;
        randomise(&pair, &seed);
        for (int step = 0; step < STEPS_PER_RUN; step++) {
            uint16_t pc = z80->cpu.pc;
            uint32_t random = test_random(&seed);
            // libz80ex holds an NMI off after EI, and lets one clear P/V after LD A,I.
            bool nmi = z80->nmi = random % 97 == 0 && z80->last == Z80_LAST_ORDINARY;
            bool irq = z80->irq = random % 11 == 0;
            z80->irq_vector = z80->im == 0 ? random >> 8 | 0xC7 : random >> 8;
            pair.ours.port_input = random >> 16;
            pair.port_access = 0;

            uint16_t last_start = pc;
            while (is_index_prefix(pair.ram[last_start]) &&
                   (is_index_prefix(pair.ram[(uint16_t)(last_start + 1)]) ||
                    pair.ram[(uint16_t)(last_start + 1)] == 0xED))
                last_start++;
            uint8_t ignored_flags = unreliable_flags(&pair, last_start, memptr_differs);
            bool spoils = spoils_memptr(&pair, last_start);
            uint16_t old_memptr = z80->memptr;

            unsigned time = flat_z80_step(&pair.ours);
            while (z80->last == Z80_LAST_PREFIX)
                time += flat_z80_step(&pair.ours);
            expect(pc, "the time", time, step_peer(&pair, nmi, irq));
            compare(&pair, pc, ignored_flags);
            // CPI and CPD only count MEMPTR up or down.
            if (spoils || (uint16_t)(z80->memptr - old_memptr + 1) > 2)
                memptr_differs = spoils;
            interrupts += irq && z80->cpu.stack.calls[z80->cpu.stack.depth].kind == CALL_INTERRUPT;
            // libz80ex fetches the HALT again while halted, so it must still be there.
            if (z80->cpu.halted && pair.ram[(uint16_t)(z80->cpu.pc - 1)] != 0x76)
                break;
        }
        ck_assert_mem_eq(pair.ours.ram, pair.ram, ADDRESS_SPACE);
        z80ex_destroy(pair.peer);
    }
    ck_assert_uint_gt(interrupts, RUNS);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, random_code_agrees_with_libz80ex);
}

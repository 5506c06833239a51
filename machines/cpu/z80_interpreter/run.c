// The Z80's decoding tables, its interrupts, and the threaded loop that runs them.
#include "machines/cpu/z80_interpreter/extended_set.h"
#include "machines/cpu/z80_interpreter/main_set.h"

enum {
    NMI_ENTRY = 0x0066,
    IM1_ENTRY = 0x0038,
    OPCODE_NOP = 0x00,
    T_STATES_PER_FETCH = 4,
};

// Keeps a budget far from overflow when the limit is "never".
#define LONGEST_RUN (UINT64_C(1) << 40)

// clang-format off

// A row of a table: the first whose pattern matches the opcode's masked bits is the instruction.
// The opcode is a constant, so only that row is compiled.
#define ROW(op, mask, pattern) else if (((op) & (mask)) == (pattern))

#define MAIN_SET(op, mode)                                                                         \
    if ((op) == OPCODE_NOP) {}                                                                     \
    ROW(op, 0xFF, 0x08) ex_af(c);                                                                  \
    ROW(op, 0xFF, 0x10) djnz(c);                                                                   \
    ROW(op, 0xFF, 0x18) jr_if(c, true);                                                            \
    ROW(op, 0xE7, 0x20) jr_if(c, condition_holds(c, field_y(op) % 4));                             \
    ROW(op, 0xCF, 0x01) set_pair(c, field_p(op), mode, fetch_word(c));                             \
    ROW(op, 0xCF, 0x09) add_hl(c, field_p(op), mode);                                              \
    ROW(op, 0xE7, 0x02) transfer_a(c, get_pair(c, field_p(op), mode), field_q(op));                \
    ROW(op, 0xF7, 0x22) transfer_pair(c, PAIR_HL, mode, field_q(op));                              \
    ROW(op, 0xF7, 0x32) transfer_a(c, fetch_word(c), field_q(op));                                 \
    ROW(op, 0xC7, 0x03) count_pair(c, field_p(op), mode, field_q(op));                             \
    ROW(op, 0xC6, 0x04) count_operand(c, field_y(op), mode, (op) & 1);                             \
    ROW(op, 0xC7, 0x06) ld_r_n(c, field_y(op), mode);                                              \
    ROW(op, 0xE7, 0x07) rotate_a(c, field_y(op));                                                  \
    ROW(op, 0xFF, 0x27) daa(c);                                                                    \
    ROW(op, 0xFF, 0x2F) cpl(c);                                                                    \
    ROW(op, 0xF7, 0x37) change_carry(c, mode, field_q(op));                                        \
    ROW(op, 0xFF, TRAP_OPCODE) { if ((mode) == PLAIN) goto trap; }                                 \
    ROW(op, 0xFF, 0x76) halt(c);                                                                   \
    ROW(op, 0xC0, 0x40) ld_r_r(c, field_y(op), field_z(op), mode);                                 \
    ROW(op, 0xC0, 0x80) alu(c, field_y(op), read_operand(c, field_z(op), mode));                   \
    ROW(op, 0xC7, 0xC0) ret_if(c, condition_holds(c, field_y(op)));                                \
    ROW(op, 0xCF, 0xC1) pop_pair(c, field_p(op), mode);                                            \
    ROW(op, 0xFF, 0xC9) ret(c);                                                                    \
    ROW(op, 0xFF, 0xD9) exx(c);                                                                    \
    ROW(op, 0xFF, 0xE9) jp_hl(c, mode);                                                            \
    ROW(op, 0xFF, 0xF9) ld_sp_hl(c, mode);                                                         \
    ROW(op, 0xC7, 0xC2) jp_if(c, condition_holds(c, field_y(op)));                                 \
    ROW(op, 0xFF, 0xC3) jp_if(c, true);                                                            \
    ROW(op, 0xFF, 0xD3) out_n_a(c);                                                                \
    ROW(op, 0xFF, 0xDB) in_a_n(c);                                                                 \
    ROW(op, 0xFF, 0xE3) ex_sp_hl(c, mode);                                                         \
    ROW(op, 0xFF, 0xEB) ex_de_hl(c);                                                               \
    ROW(op, 0xF7, 0xF3) set_interrupts(c, field_q(op));                                            \
    ROW(op, 0xC7, 0xC4) call_if(c, condition_holds(c, field_y(op)));                               \
    ROW(op, 0xCF, 0xC5) push_pair(c, field_p(op), mode);                                           \
    ROW(op, 0xFF, 0xCD) call_if(c, true);                                                          \
    ROW(op, 0xC7, 0xC6) alu(c, field_y(op), fetch_byte(c));                                        \
    ROW(op, 0xC7, 0xC7) enter(c, field_y(op) * 8, CALL_RESTART);                                   \
    ROW(op, 0xFF, 0xCB) { if ((mode) == PLAIN) goto *bit_set[fetch_opcode(c)]; indexed_bits(c); }  \
    else if ((mode) == INDEXED) leave_prefix_alone(c);                                             \
    ROW(op, 0xFF, 0xED) goto *extended_set[fetch_opcode(c)];                                       \
    else { c->index = (op) == 0xDD ? &z80->ix : &z80->iy; goto *indexed_set[fetch_opcode(c)]; }

#define BIT_SET(op)                                                                                \
    if (((op) & 7) == REG_MEMORY) bits_in_memory(c, op, c->hl);                                    \
    else bits_in_register(c, op);

// An opcode that no row matches does nothing.
#define EXTENDED_SET(op)                                                                           \
    if (((op) & 0xE4) == 0xA0) { if (block(c, op)) goto repeat; }                                  \
    ROW(op, 0xC7, 0x40) in_r_c(c, field_y(op));                                                    \
    ROW(op, 0xC7, 0x41) out_c_r(c, field_y(op));                                                   \
    ROW(op, 0xC7, 0x42) adc_or_sbc_hl(c, field_p(op), !field_q(op));                               \
    ROW(op, 0xC7, 0x43) transfer_pair(c, field_p(op), PLAIN, field_q(op));                         \
    ROW(op, 0xC7, 0x44) c->a = subtract(c, 0, c->a, 0);                                            \
    ROW(op, 0xC7, 0x45) return_from_interrupt(c);                                                  \
    ROW(op, 0xC7, 0x46) set_interrupt_mode(c, field_y(op));                                        \
    ROW(op, 0xFF, 0x47) ld_i_a(c);                                                                 \
    ROW(op, 0xFF, 0x4F) ld_r_a(c);                                                                 \
    ROW(op, 0xFF, 0x57) ld_a_ir(c, high_byte(z80->ir));                                            \
    ROW(op, 0xFF, 0x5F) ld_a_ir(c, get_r(c));                                                      \
    ROW(op, 0xF7, 0x67) rotate_digits(c, field_q(op));

// Each instruction ends in its own jump to the next, which the host predicts far better than one
// shared jump.
#define NEXT                                                                                       \
    if (RARELY(c->budget <= 0)) goto done;                                                         \
    if (RARELY(c->bus->marks[c->pc] & STOPPING_MARKS)) goto marked;                                \
    goto *main_set[fetch_opcode(c)];

#define MAIN_CODE(op) main_##op: MAIN_SET(op, PLAIN) NEXT
#define INDEXED_CODE(op) indexed_##op: MAIN_SET(op, INDEXED) NEXT
#define BIT_CODE(op) bit_##op: BIT_SET(op) NEXT
#define EXTENDED_CODE(op) extended_##op: EXTENDED_SET(op) NEXT
#define MAIN_LABEL(op) &&main_##op,
#define INDEXED_LABEL(op) &&indexed_##op,
#define BIT_LABEL(op) &&bit_##op,
#define EXTENDED_LABEL(op) &&extended_##op,

// clang-format on

// A prefix before another prefix is an instruction by itself, so that a run of them can be stopped.
INLINE void leave_prefix_alone(Core *c) {
    c->pc--;
    c->fetches--;
    c->budget += T_STATES_PER_FETCH;
    end_run_as(c, Z80_LAST_PREFIX);
}

INLINE Core load_core(Z80 *z80, Bus *bus, uint64_t limit) {
    // The count starts above zero so that there is a value below it for "long ago".
    uint64_t fetches = 0x80 | low_byte(z80->ir);
    return (Core){.z80 = z80,
                  .bus = bus,
                  .budget = (int64_t)(limit - z80->cpu.clock),
                  .limit = limit,
                  .pc = z80->cpu.pc,
                  .sp = z80->cpu.sp,
                  .bc = z80->bc,
                  .de = z80->de,
                  .hl = z80->hl,
                  .a = high_byte(z80->af),
                  .f = low_byte(z80->af),
                  .fetches = fetches,
                  .flags_made = z80->wrote_flags ? fetches : 0,
                  .index = &z80->ix};
}

INLINE void store_core(const Core *c) {
    Z80 *z80 = c->z80;
    z80->cpu.clock = c->limit - (uint64_t)c->budget;
    z80->cpu.pc = c->pc;
    z80->cpu.sp = c->sp;
    z80->af = make_pair(c->a, c->f);
    z80->bc = c->bc;
    z80->de = c->de;
    z80->hl = c->hl;
    z80->ir = make_pair(high_byte(z80->ir), get_r(c));
    z80->wrote_flags = c->flags_made == c->fetches;
}

// Runs instructions from PC or, if `forced` is not negative, that opcode alone, unfetched.
static CpuExit interpret(Z80 *z80, Bus *bus, uint64_t limit, int forced) {
    static const void *const main_set[] = {EACH_BYTE(MAIN_LABEL)};
    static const void *const indexed_set[] = {EACH_BYTE(INDEXED_LABEL)};
    static const void *const bit_set[] = {EACH_BYTE(BIT_LABEL)};
    static const void *const extended_set[] = {EACH_BYTE(EXTENDED_LABEL)};

    Core core = load_core(z80, bus, limit);
    Core *const c = &core;
    CpuExit exit = CPU_EXIT_LIMIT;
    goto *main_set[forced >= 0 ? forced : fetch_opcode(c)];

    // clang-format off
    EACH_BYTE(MAIN_CODE)
    EACH_BYTE(INDEXED_CODE)
    EACH_BYTE(BIT_CODE)
    EACH_BYTE(EXTENDED_CODE)

repeat:
    // clang-format on
    if (c->budget > 0)
        goto *main_set[fetch_opcode(c)];
    z80->last = Z80_LAST_REPEAT;
    goto done;
trap:
    exit = CPU_EXIT_TRAP;
    goto done;
marked:
    exit = CPU_EXIT_MARK;
done:
    store_core(c);
    return exit;
}

// The CPU starts a fetch cycle whose opcode it ignores or takes from the interrupting device.
static void acknowledge(Core *c, int t_states) {
    c->z80->cpu.halted = false;
    c->z80->iff1 = false;
    c->fetches++;
    idle(c, t_states);
}

static void take_nmi(Z80 *z80, Bus *bus) {
    Core core = load_core(z80, bus, z80->cpu.clock);
    z80->nmi = false;
    acknowledge(&core, T_STATES_PER_FETCH);
    enter(&core, NMI_ENTRY, CALL_NMI);
    store_core(&core);
}

static void take_irq(Z80 *z80, Bus *bus, Z80Last last) {
    Core core = load_core(z80, bus, z80->cpu.clock);
    bool is_restart = (z80->irq_vector & 0xC7) == 0xC7;
    if (last == Z80_LAST_LD_A_IR)
        core.f &= ~PF;
    z80->iff2 = false;
    acknowledge(&core, T_STATES_PER_FETCH + 2);
    if (z80->im >= 2) {
        // The return address is pushed before the table is read, which shows if the two overlap.
        enter(&core, 0, CALL_INTERRUPT);
        core.pc = z80->memptr = read_word(&core, make_pair(high_byte(z80->ir), z80->irq_vector));
        z80->cpu.stack.calls[z80->cpu.stack.depth].entry = core.pc;
    } else if (z80->im == 1 || is_restart) {
        enter(&core, z80->im == 1 ? IM1_ENTRY : field_y(z80->irq_vector) * 8, CALL_INTERRUPT);
    }
    store_core(&core);
    if (z80->im == 0 && !is_restart)
        interpret(z80, bus, z80->cpu.clock, z80->irq_vector);
}

// A halted CPU fetches and ignores opcodes, so only R and the clock move.
static void stay_halted(Z80 *z80, Bus *bus, uint64_t limit) {
    Core core = load_core(z80, bus, limit);
    int64_t fetches = (core.budget + T_STATES_PER_FETCH - 1) / T_STATES_PER_FETCH;
    core.fetches += (uint64_t)fetches;
    core.budget -= fetches * T_STATES_PER_FETCH;
    store_core(&core);
}

CpuExit z80_run(Cpu *cpu, Bus *bus, uint64_t limit, bool pass_mark) {
    Z80 *z80 = (Z80 *)cpu;
    Z80Last last = z80->last;
    if (limit <= cpu->clock)
        return CPU_EXIT_LIMIT;
    limit = MIN(limit, cpu->clock + LONGEST_RUN);

    bool irq = z80->irq && z80->iff1;
    bool takes_nmi = z80->nmi && last != Z80_LAST_PREFIX;
    bool takes_irq = irq && last != Z80_LAST_PREFIX && last != Z80_LAST_EI;
    bool interprets = !takes_nmi && !takes_irq && !cpu->halted;
    if (interprets && bus->marks[cpu->pc] & STOPPING_MARKS && !pass_mark && last != Z80_LAST_REPEAT)
        return CPU_EXIT_MARK;

    z80->last = Z80_LAST_ORDINARY;
    if (interprets) // An interrupt that was held off waits for one instruction only.
        return interpret(z80, bus, irq || z80->nmi ? cpu->clock + 1 : limit, -1);
    if (takes_nmi)
        take_nmi(z80, bus);
    else if (takes_irq)
        take_irq(z80, bus, last);
    else
        stay_halted(z80, bus, limit);
    return CPU_EXIT_LIMIT;
}

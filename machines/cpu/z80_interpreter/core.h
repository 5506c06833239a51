// The Z80 while it runs: its busiest registers, its machine cycles, and its operands.
//
// This folder is one translation unit, run.c. Every function is inlined into the dispatch loop with
// a constant opcode, so a Core lives in the host's registers and decoding costs nothing.
#pragma once

#include "machines/cpu/z80.h"

// Sanitizers would make a thousand inlined copies too slow to compile.
#if defined(__OPTIMIZE__) && !defined(Z80DBG_SANITIZE)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static __attribute__((noinline, unused))
#endif
#define RARELY(condition) __builtin_expect(!!(condition), 0)

typedef struct Core {
    Z80 *z80;
    Bus *bus;
    int64_t budget; // T-states left. The clock is `limit - budget`.
    uint64_t limit;
    uint16_t pc, sp, bc, de, hl;
    uint8_t a, f;
    uint64_t fetches;    // Opcode fetches. Its low seven bits are those of R.
    uint64_t flags_made; // What `fetches` was when flags were last computed.
    uint16_t *index;     // IX or IY, after a prefix.
} Core;

// Whether HL means HL, or the index register that a prefix chose.
typedef enum Mode { PLAIN, INDEXED } Mode;

// The fields of an opcode, xx yyy zzz, in which yyy is also pp q.
enum { REG_B, REG_C, REG_D, REG_E, REG_H, REG_L, REG_MEMORY, REG_A };
enum { PAIR_BC, PAIR_DE, PAIR_HL, PAIR_SP, PAIR_AF = PAIR_SP };

INLINE unsigned field_y(uint8_t op) {
    return op >> 3 & 7;
}

INLINE unsigned field_z(uint8_t op) {
    return op & 7;
}

INLINE unsigned field_p(uint8_t op) {
    return op >> 4 & 3;
}

INLINE bool field_q(uint8_t op) {
    return op >> 3 & 1;
}

// Makes this instruction the last of the run.
INLINE void end_run(Core *c) {
    c->limit -= (uint64_t)c->budget;
    c->budget = 0;
}

INLINE void end_run_if_asked(Core *c) {
    if (c->bus->yield)
        end_run(c);
}

// Machine cycles. Each takes its own T-states, so an instruction's time is the sum of what it does.

INLINE void idle(Core *c, int t_states) {
    c->budget -= t_states;
}

INLINE uint8_t fetch_opcode(Core *c) {
    c->budget -= 4;
    c->fetches++;
    return bus_peek(c->bus, c->pc++);
}

INLINE uint8_t fetch_byte(Core *c) {
    c->budget -= 3;
    return bus_peek(c->bus, c->pc++);
}

INLINE uint16_t fetch_word(Core *c) {
    uint8_t low = fetch_byte(c);
    return make_pair(fetch_byte(c), low);
}

INLINE uint8_t read_byte(Core *c, uint16_t address) {
    const uint8_t *page = c->bus->read[address >> BUS_PAGE_SHIFT];
    c->budget -= 3;
    if (RARELY(!page)) {
        uint8_t value = bus_read(c->bus, address);
        end_run_if_asked(c);
        return value;
    }
    return page[address % BUS_PAGE_SIZE];
}

INLINE void write_byte(Core *c, uint16_t address, uint8_t value) {
    uint8_t *page = c->bus->write[address >> BUS_PAGE_SHIFT];
    c->budget -= 3;
    if (RARELY(!page)) {
        bus_write(c->bus, address, value);
        end_run_if_asked(c);
        return;
    }
    page[address % BUS_PAGE_SIZE] = value;
}

INLINE uint16_t read_word(Core *c, uint16_t address) {
    uint8_t low = read_byte(c, address);
    return make_pair(read_byte(c, address + 1), low);
}

INLINE void write_word(Core *c, uint16_t address, uint16_t value) {
    write_byte(c, address, low_byte(value));
    write_byte(c, address + 1, high_byte(value));
}

INLINE void push(Core *c, uint16_t value) {
    write_byte(c, --c->sp, high_byte(value));
    write_byte(c, --c->sp, low_byte(value));
}

INLINE uint16_t pop(Core *c) {
    uint16_t value = read_word(c, c->sp);
    c->sp += 2;
    return value;
}

// A port handler sees the clock, and may add wait states to it.
INLINE void begin_port_cycle(Core *c) {
    c->z80->cpu.clock = c->limit - (uint64_t)c->budget + 4;
}

INLINE void end_port_cycle(Core *c) {
    c->budget = (int64_t)(c->limit - c->z80->cpu.clock);
    end_run_if_asked(c);
}

INLINE uint8_t read_port(Core *c, uint16_t port) {
    begin_port_cycle(c);
    uint8_t value = bus_in(c->bus, port);
    end_port_cycle(c);
    return value;
}

INLINE void write_port(Core *c, uint16_t port, uint8_t value) {
    begin_port_cycle(c);
    bus_out(c->bus, port, value);
    end_port_cycle(c);
}

// Operands.

INLINE uint16_t get_hl(const Core *c, Mode mode) {
    return mode == INDEXED ? *c->index : c->hl;
}

INLINE void set_hl(Core *c, Mode mode, uint16_t value) {
    if (mode == INDEXED)
        *c->index = value;
    else
        c->hl = value;
}

INLINE uint16_t get_pair(const Core *c, unsigned pair, Mode mode) {
    if (pair == PAIR_HL)
        return get_hl(c, mode);
    return pair == PAIR_BC ? c->bc : pair == PAIR_DE ? c->de : c->sp;
}

INLINE void set_pair(Core *c, unsigned pair, Mode mode, uint16_t value) {
    if (pair == PAIR_BC)
        c->bc = value;
    else if (pair == PAIR_DE)
        c->de = value;
    else if (pair == PAIR_HL)
        set_hl(c, mode, value);
    else
        c->sp = value;
}

INLINE uint8_t get_register(const Core *c, unsigned reg, Mode mode) {
    if (reg == REG_A)
        return c->a;
    uint16_t pair = get_pair(c, reg / 2, mode);
    return reg % 2 ? low_byte(pair) : high_byte(pair);
}

INLINE void set_register(Core *c, unsigned reg, Mode mode, uint8_t value) {
    if (reg == REG_A) {
        c->a = value;
        return;
    }
    uint16_t pair = get_pair(c, reg / 2, mode);
    set_pair(c, reg / 2, mode,
             reg % 2 ? make_pair(high_byte(pair), value) : make_pair(value, low_byte(pair)));
}

INLINE uint16_t displace_index(Core *c) {
    return c->z80->memptr = *c->index + (int8_t)fetch_byte(c);
}

// The address of (HL), or of (IX+d) or (IY+d).
INLINE uint16_t memory_operand(Core *c, Mode mode) {
    if (mode == PLAIN)
        return c->hl;
    uint16_t address = displace_index(c);
    idle(c, 5);
    return address;
}

INLINE uint8_t get_r(const Core *c) {
    return (c->z80->ir & 0x80) | (c->fetches & 0x7F);
}

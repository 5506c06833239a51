#include "rsp/register_map.h"

#include <string.h>

#include "rsp/elf/frame_record.h"

enum { I386_CORE_COUNT = 32, X87_STACK_FIRST = 16, X87_STACK_LAST = 23, X87_REGISTER_SIZE = 10 };

// gdb refuses an i386 that lacks any of these.
static const char *const i386_core_names[I386_CORE_COUNT] = {
    "eax", "ecx", "edx",   "ebx",   "esp",  "ebp",   "esi",   "edi",   "eip",   "eflags", "cs",
    "ss",  "ds",  "es",    "fs",    "gs",   "st0",   "st1",   "st2",   "st3",   "st4",    "st5",
    "st6", "st7", "fctrl", "fstat", "ftag", "fiseg", "fioff", "foseg", "fooff", "fop",
};

static const char *const z80_names[] = {"af",  "bc", "de", "hl", "af'", "bc'", "de'",
                                        "hl'", "ix", "iy", "sp", "pc",  "ir"};

static RegisterSlot register_slot(const char *name, uint8_t size, const Register *reg) {
    static const char *const types[] = {[1] = "uint8", [2] = "uint16", [4] = "uint32"};
    return (RegisterSlot){.name = name,
                          .type = types[size],
                          .size = size,
                          .kind = reg ? SLOT_REGISTER : SLOT_FILLER,
                          .reg = reg};
}

static void add_i386_core(RegisterMap *map, const CpuType *cpu) {
    for (size_t i = 0; i < I386_CORE_COUNT; i++) {
        const char *mirrored = i < I386_REGISTER_COUNT ? i386_mirrored_register(i) : NULL;
        const Register *reg = mirrored ? cpu_find_register(cpu, mirrored) : NULL;
        map->slots[map->count++] = register_slot(i386_core_names[i], 4, reg);
    }
    for (size_t i = X87_STACK_FIRST; i <= X87_STACK_LAST; i++) {
        map->slots[i].type = "i387_ext";
        map->slots[i].size = X87_REGISTER_SIZE;
    }
    RegisterSlot *pc = &map->slots[I386_EIP];
    RegisterSlot *sp = &map->slots[I386_ESP];
    RegisterSlot *frame = &map->slots[I386_EBP];
    pc->kind = SLOT_FLAT_PC;
    pc->type = "code_ptr";
    frame->kind = SLOT_FRAME_RECORD;
    sp->type = frame->type = "data_ptr";
    pc->expedited = sp->expedited = frame->expedited = true;
    map->pc = I386_EIP;
}

// PC and SP are left out. gdb then takes $pc and $sp to mean eip and esp, which it can unwind.
static void add_own_registers(RegisterMap *map, const CpuType *cpu) {
    for (size_t i = 0; i < cpu->register_count && map->count < MAX_REGISTER_SLOTS; i++) {
        const Register *reg = &cpu->registers[i];
        if (reg != map->slots[I386_EIP].reg && reg != map->slots[I386_ESP].reg)
            map->slots[map->count++] = register_slot(reg->name, reg->bits > 8 ? 2 : 1, reg);
    }
}

static void add_z80_registers(RegisterMap *map, const CpuType *cpu) {
    for (size_t i = 0; i < COUNT_OF(z80_names); i++) {
        const char *name = z80_names[i];
        bool is_ir = strcmp(name, "ir") == 0;
        RegisterSlot slot = register_slot(name, 2, cpu_find_register(cpu, is_ir ? "r" : name));
        slot.type = "int"; // Short, because z88dk-gdb has room for only 1,000 bytes of XML.
        if (is_ir) {
            slot.high = cpu_find_register(cpu, "i");
            slot.obscure = true;
        } else if (strcmp(name, "sp") == 0) {
            slot.type = "data_ptr";
            slot.expedited = true;
        } else if (strcmp(name, "pc") == 0) {
            slot.type = "code_ptr";
            slot.expedited = true;
            map->pc = i;
        }
        map->slots[map->count++] = slot;
    }
}

void register_map_init(RegisterMap *map, const FlatMap *flat, RspView view) {
    const CpuType *cpu = target_machine(flat->target)->type->cpu;
    *map = (RegisterMap){.view = view, .flat = flat};
    if (view == RSP_VIEW_PORTABLE) {
        add_i386_core(map, cpu);
        add_own_registers(map, cpu);
    } else {
        add_z80_registers(map, cpu);
    }
}

static void describe_feature(const char *name, const RegisterSlot *slots, size_t count,
                             Buffer *xml) {
    buffer_printf(xml, "<feature name=\"%s\">\n", name);
    for (size_t i = 0; i < count; i++)
        buffer_printf(xml, "<reg name=\"%s\" bitsize=\"%d\" type=\"%s\"/>\n", slots[i].name,
                      slots[i].size * 8, slots[i].type);
    buffer_append_text(xml, "</feature>\n");
}

void register_map_describe(const RegisterMap *map, Buffer *xml) {
    buffer_append_text(xml, "<?xml version=\"1.0\"?>\n<target version=\"1.0\">\n");
    if (map->view == RSP_VIEW_PORTABLE) {
        buffer_append_text(xml, "<architecture>i386</architecture>\n<osabi>none</osabi>\n");
        describe_feature("org.gnu.gdb.i386.core", map->slots, I386_CORE_COUNT, xml);
        describe_feature("z80dbg.cpu", map->slots + I386_CORE_COUNT, map->count - I386_CORE_COUNT,
                         xml);
    } else {
        buffer_append_text(xml, "<architecture>z80</architecture>\n");
        describe_feature("org.gnu.gdb.z80.cpu", map->slots, map->count, xml);
    }
    buffer_append_text(xml, "</target>\n");
}

uint32_t register_map_read(const RegisterMap *map, const Target *target, size_t number) {
    const RegisterSlot *slot = &map->slots[number];
    const Cpu *cpu = target_machine(target)->cpu;
    switch (slot->kind) {
    case SLOT_FILLER:
        break;
    case SLOT_REGISTER:
        return cpu_get(cpu, slot->reg) | (slot->high ? cpu_get(cpu, slot->high) << 8 : 0);
    case SLOT_FLAT_PC:
        return flat_from_address(map->flat, target_pc(target));
    case SLOT_FRAME_RECORD:
        return frame_record_innermost(target);
    }
    return 0;
}

void register_map_write(const RegisterMap *map, Target *target, size_t number, uint32_t value) {
    const RegisterSlot *slot = &map->slots[number];
    if (slot->reg)
        target_set_register(target, slot->reg, slot->high ? (uint8_t)value : (uint16_t)value);
    if (slot->high)
        target_set_register(target, slot->high, (uint8_t)(value >> 8));
}

// Where each routine lives, and the way in from the board.
#include "machines/mark2/firmware/firmware.h"

#include <string.h>

#include "machines/mark2/firmware/boot.h"
#include "machines/mark2/firmware/fat_driver.h"
#include "machines/mark2/firmware/maths.h"
#include "machines/mark2/firmware/pic.h"
#include "machines/mark2/firmware/screen.h"
#include "machines/mark2/firmware/system.h"
#include "machines/mark2/firmware/variables.h"

enum {
    INTERRUPT_ADDRESS = 0x0038,
    BODY_END = 0x9700,
    RESUME_OFFSET = 1,

    OPCODE_JP = 0xC3,
    OPCODE_DI = 0xF3,
    OPCODE_EI = 0xFB,
    OPCODE_HALT = 0x76,
    PREFIX_ED = 0xED,
    OPCODE_RETI = 0x4D,
};

typedef struct Entry {
    const char *name;
    uint16_t address;
    uint16_t t_states; // A routine adds whatever depends on its arguments.
    Mark2Routine *run;
} Entry;

static const Entry entries[] = {
    {"firmware_exit_low", MARK2_LOW_EXIT, 0, mark2_exit},
    {"bios_error_exit", 0x8019, 40, mark2_bios_error_exit},
    {"bios_set_interrupts", 0x801E, 42, mark2_bios_set_interrupts},
    {"bios_enable_int", 0x8026, 88, mark2_bios_enable_int},
    {"bios_disable_int", 0x8036, 84, mark2_bios_disable_int},
    {"bios_save_var", 0x8045, 300, mark2_bios_save_var},
    {"bios_load_var", 0x8054, 330, mark2_bios_load_var},
    {"bios_reset", 0x808D, 100, mark2_bios_reset},
    {"gpu_init", 0x8094, 28, mark2_gpu_init},
    {"gpu_cls", 0x8099, 28, mark2_gpu_cls},
    {"gpu_set_colour", 0x809E, 42, mark2_gpu_set_colour},
    {"gpu_get_colour", 0x80A7, 39, mark2_gpu_get_colour},
    {"gpu_str", 0x80E9, 25, mark2_gpu_str},
    {"gpu_dec", 0x80F3, 30500, mark2_gpu_dec},
    {"gpu_hex_high", 0x8108, 150, mark2_gpu_hex_high},
    {"gpu_hex", 0x810F, 140, mark2_gpu_hex},
    {"uart_write", 0x8169, 75, mark2_uart_write},
    {"maths_bcd_to_bin", 0x83B7, 89, mark2_maths_bcd_to_bin},
    {"maths_mod", 0x83C9, 300, mark2_maths_mod},
    {"maths_asr32", 0x83FB, 330, mark2_maths_asr32},
    {"maths_asrn32", 0x8403, 56, mark2_maths_asrn32},
    {"maths_asl32", 0x841D, 310, mark2_maths_asl32},
    {"maths_asln32", 0x8425, 56, mark2_maths_asln32},
    {"maths_add32_b", 0x843B, 790, mark2_maths_add32_b},
    {"maths_add32_c", 0x8441, 790, mark2_maths_add32_c},
    {"maths_add32", 0x8447, 780, mark2_maths_add32},
    {"maths_sub32_b", 0x848E, 690, mark2_maths_sub32_b},
    {"maths_sub32_c", 0x8494, 690, mark2_maths_sub32_c},
    {"maths_sub32", 0x849A, 680, mark2_maths_sub32},
    {"maths_div32", 0x84DE, 200, mark2_maths_div32},
    {"maths_test_z64", 0x85E4, 200, mark2_maths_test_z64},
    {"maths_test_z32", 0x85ED, 150, mark2_maths_test_z32},
    {"maths_bin_to_bcd", 0x8605, 30300, mark2_maths_bin_to_bcd},
    {"sd_read_block", 0x87E1, 100, mark2_sd_read_block},
    {"fat_init", 0x8974, 25000, mark2_fat_init},
    {"fat_select_cluster", 0x8B0A, 4000, mark2_fat_select_cluster},
    {"fat_next_block", 0x8BF3, 400, mark2_fat_next_block},
    {"fat_next_cluster", 0x8C36, 6000, mark2_fat_next_cluster},
    {"usb_get_byte", 0x8D1C, 47, mark2_usb_get_byte},
    {"usb_write_byte", 0x8D25, 85, mark2_usb_write_byte},
    {"boot_start", MARK2_BOOT_START, 2000, mark2_boot_start},
    {"boot_search", MARK2_BOOT_SEARCH, 0, mark2_boot_search},
    {"firmware_exit", MARK2_EXIT, 0, mark2_exit},
};

static const uint8_t interrupt_code[] = {TRAP_OPCODE, OPCODE_EI, PREFIX_ED, OPCODE_RETI};

void mark2_firmware_install(Machine *machine, uint8_t *image) {
    (void)machine;
    const uint8_t reset_code[] = {OPCODE_JP, low_byte(MARK2_BOOT_START),
                                  high_byte(MARK2_BOOT_START)};
    const uint8_t stop_code[] = {OPCODE_DI, OPCODE_HALT};
    memcpy(image, reset_code, sizeof reset_code);
    memcpy(image + INTERRUPT_ADDRESS, interrupt_code, sizeof interrupt_code);
    memset(image + MARK2_LOW_EXIT, TRAP_OPCODE, MARK2_ENTRY_SIZE);
    // Filling the gaps too catches a call to a routine that only the original BIOS has.
    memset(mark2_image_byte(image, MARK2_BIOS_BODY), TRAP_OPCODE, BODY_END - MARK2_BIOS_BODY);
    memcpy(mark2_image_byte(image, MARK2_STOP), stop_code, sizeof stop_code);
    mark2_variables_install(image);
}

void mark2_firmware_boot(Machine *machine) {
    mark2_system_init(machine);
    mark2_boot_enter_program(machine);
}

static bool is_interrupt_trap(const Machine *machine, uint16_t address) {
    bool matches = address == INTERRUPT_ADDRESS;
    for (size_t i = 0; matches && i < sizeof interrupt_code; i++)
        matches = bus_peek(&machine->bus, address + i) == interrupt_code[i];
    return matches;
}

static void run_entry(Machine *machine, const Entry *entry, bool resuming) {
    if (!resuming)
        mark2_charge(machine, entry->t_states);
    Mark2Outcome outcome = entry->run(machine);
    if (outcome == MARK2_RETURN)
        cpu_return(machine->cpu, &machine->bus);
    else if (outcome == MARK2_WAIT)
        machine_wait(machine, entry->address + RESUME_OFFSET);
}

void mark2_firmware_trap(Machine *machine, uint16_t address) {
    if (is_interrupt_trap(machine, address)) {
        mark2_system_interrupt(machine);
        return;
    }
    for (const Entry *entry = entries; entry < entries + COUNT_OF(entries); entry++) {
        bool resuming = address == entry->address + RESUME_OFFSET;
        if ((address == entry->address || resuming) && mark2_is_intact(machine, entry->address)) {
            run_entry(machine, entry, resuming);
            return;
        }
    }
    if (address >= MARK2_BIOS_BODY && address < BODY_END && mark2_is_intact(machine, address) &&
        !mark2_program_overlaps(machine, address, address + 1)) {
        machine->cpu->pc = address;
        machine_notify(machine, NOTICE_FAULT,
                       "0x%04x is not a routine of the built-in firmware; to call it, give a BIOS "
                       "with --rom",
                       address);
    }
}

typedef struct SymbolFilter {
    const Machine *machine;
    FirmwareSymbolVisitor *visit;
    void *context;
} SymbolFilter;

// What the program has replaced must not lend its name to the program's code.
static void visit_if_present(void *context, const FirmwareSymbol *symbol) {
    const SymbolFilter *filter = context;
    if (!mark2_program_overlaps(filter->machine, symbol->address, symbol->address + symbol->size))
        filter->visit(filter->context, symbol);
}

void mark2_firmware_symbols(const Machine *machine, FirmwareSymbolVisitor *visit, void *context) {
    if (!mark2_board(machine)->builtin_firmware)
        return;
    SymbolFilter filter = {machine, visit, context};
    visit_if_present(&filter, &(FirmwareSymbol){"firmware_interrupt", INTERRUPT_ADDRESS,
                                                sizeof interrupt_code, true});
    for (const Entry *at = entries; at < entries + COUNT_OF(entries); at++)
        visit_if_present(&filter, &(FirmwareSymbol){at->name, at->address, MARK2_ENTRY_SIZE, true});
    mark2_variable_symbols(visit_if_present, &filter);
}

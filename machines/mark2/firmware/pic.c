#include "machines/mark2/firmware/pic.h"

#include "machines/mark2/firmware/variables.h"
#include "machines/mark2/supervisor/supervisor.h"

enum {
    STATUS_OK = 'O',
    CSD_SIZE = 16,
    CSD_HIGH_CAPACITY = 1 << 6, // In its first byte.
    SD_HIGH_CAPACITY = 1 << 0,  // In sd_flags.
    CRC_SIZE = 2,
    BLOCK_T_STATES = 120000,
};

static void send(Machine *machine, uint8_t byte) {
    bus_out(&machine->bus, MARK2_PORT_PIC, byte);
}

static uint8_t receive(Machine *machine) {
    return bus_in(&machine->bus, MARK2_PORT_PIC);
}

static void discard(Machine *machine, unsigned count) {
    while (count-- > 0)
        receive(machine);
}

bool mark2_pic_is_idle(Machine *machine) {
    return mark2_asserted(machine, MARK2_STATUS_PIC_TAKES);
}

uint8_t mark2_eeprom_read(Machine *machine, uint8_t address) {
    send(machine, SUPERVISOR_READ_EEPROM);
    send(machine, address);
    return receive(machine);
}

Mark2Outcome mark2_bios_load_var(Machine *machine) {
    if (!mark2_pic_is_idle(machine))
        return MARK2_WAIT;
    mark2_set_a(machine, mark2_eeprom_read(machine, high_byte(mark2_cpu(machine)->bc)));
    return MARK2_RETURN;
}

Mark2Outcome mark2_bios_save_var(Machine *machine) {
    if (!mark2_pic_is_idle(machine))
        return MARK2_WAIT;
    send(machine, SUPERVISOR_WRITE_EEPROM);
    send(machine, high_byte(mark2_cpu(machine)->bc));
    send(machine, mark2_a(machine));
    return MARK2_RETURN;
}

Mark2Outcome mark2_bios_reset(Machine *machine) {
    if (mark2_pic_is_idle(machine))
        send(machine, SUPERVISOR_RESET);
    return MARK2_WAIT;
}

bool mark2_sd_is_starting(Machine *machine) {
    Disk card;
    return machine->cpu->clock < mark2_board(machine)->firmware.card_deadline &&
           mark2_disk(machine, &card) && !mark2_asserted(machine, MARK2_STATUS_CARD_READY);
}

void mark2_sd_identify(Machine *machine) {
    send(machine, SUPERVISOR_READ_CSD);
    bool answered = receive(machine) == STATUS_OK;
    bool high_capacity = receive(machine) & CSD_HIGH_CAPACITY;
    discard(machine, CSD_SIZE - 1);
    if (answered)
        mark2_set(machine, VAR_SD_FLAGS, high_capacity ? SD_HIGH_CAPACITY : 0);
}

bool mark2_sd_read(Machine *machine, uint32_t block, uint8_t bytes[MARK2_BLOCK_SIZE]) {
    bool high_capacity = mark2_get(machine, VAR_SD_FLAGS) & SD_HIGH_CAPACITY;
    // An offset too large to send is past the end of a standard card, and must not wrap to its
    // start.
    uint64_t argument = high_capacity ? block : MIN((uint64_t)block * MARK2_BLOCK_SIZE, UINT32_MAX);
    send(machine, SUPERVISOR_READ_BLOCK);
    for (unsigned i = 0; i < sizeof block; i++)
        send(machine, (uint8_t)(argument >> 8 * i));
    uint8_t status = receive(machine);
    for (size_t i = 0; i < MARK2_BLOCK_SIZE; i++)
        bytes[i] = receive(machine);
    discard(machine, CRC_SIZE);
    mark2_set(machine, VAR_SD_ERROR, status);
    mark2_charge(machine, BLOCK_T_STATES);
    return status == STATUS_OK;
}

static bool read_to(Machine *machine, uint16_t address) {
    uint8_t bytes[MARK2_BLOCK_SIZE];
    bool read = mark2_sd_read(machine, mark2_get(machine, VAR_SD_BLOCK), bytes);
    // As in the original, a block that starts below the BIOS is cut short to spare it.
    size_t size = address < MARK2_BIOS_BODY ? (size_t)MARK2_BIOS_BODY - address : sizeof bytes;
    for (size_t i = 0; i < MIN(size, sizeof bytes); i++)
        bus_write(&machine->bus, address + i, bytes[i]);
    return read;
}

Mark2Outcome mark2_sd_read_for_caller(Machine *machine) {
    Z80 *z80 = mark2_cpu(machine);
    mark2_set_carry(machine, !read_to(machine, z80->hl));
    unsigned end = z80->hl + MARK2_BLOCK_SIZE;
    z80->hl = z80->hl < MARK2_BIOS_BODY ? MIN(end, MARK2_BIOS_BODY) : end;
    return MARK2_RETURN;
}

Mark2Outcome mark2_sd_read_block(Machine *machine) {
    if (!mark2_pic_is_idle(machine) || mark2_sd_is_starting(machine))
        return MARK2_WAIT;
    mark2_sd_identify(machine);
    return mark2_sd_read_for_caller(machine);
}

#include "machines/nc/floppy.h"

#include <inttypes.h>
#include <string.h>

#include "machines/nc/board.h"

enum {
    CARD_WAIT_TERMINAL_COUNT = 1 << 0,
    CARD_WAIT_MOTOR_OFF = 1 << 2,
    CONTROL_MOTOR_OFF = 1 << 5,
};

static NcFloppy *floppy_of(const Machine *machine) {
    return &nc_board(machine)->floppy;
}

bool nc_floppy_create(Machine *machine, Error *error) {
    NcFloppy *floppy = floppy_of(machine);
    const Disk *disk = machine->config.disk;
    upd765_init(&floppy->controller, NC_HZ);
    if (!disk)
        return true;
    if (disk->size != UPD765_DISK_SIZE)
        return FAIL(error,
                    "%s: the image is %" PRIu64 " bytes, but a Notepad's floppy is %d (720K, as "
                    "raw sectors). Make one with: mkfs.fat -C FILE 720",
                    disk->name, disk->size, UPD765_DISK_SIZE);
    uint8_t *bytes = machine_add_region(machine, UPD765_DISK_SIZE);
    if (!bytes)
        return FAIL_OUT_OF_MEMORY(error);
    floppy->region = machine->region_count - 1;
    return disk->read(disk->context, 0, bytes, UPD765_DISK_SIZE) ||
           FAIL(error, "%s: cannot read the image", disk->name);
}

uint8_t *nc_floppy_disk(const Machine *machine) {
    uint8_t region = floppy_of(machine)->region;
    return region ? machine->regions[region].bytes : NULL;
}

static bool read_disk(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    if (offset > UPD765_DISK_SIZE || size > UPD765_DISK_SIZE - offset)
        return false;
    memcpy(bytes, (const uint8_t *)context + offset, size);
    return true;
}

bool nc_floppy_view(const Machine *machine, Disk *disk) {
    *disk = (Disk){"the floppy", UPD765_DISK_SIZE, read_disk, nc_floppy_disk(machine)};
    return disk->context != NULL;
}

bool nc_floppy_save(const Machine *machine, const Saver *saver, Error *error) {
    const uint8_t *disk = nc_floppy_disk(machine);
    return !disk || saver->put(saver->context, "disk", NULL, disk, UPD765_DISK_SIZE, error);
}

void nc_floppy_reset(Machine *machine) {
    NcFloppy *floppy = floppy_of(machine);
    upd765_reset(&floppy->controller);
    nc_board(machine)->card_wait |= CARD_WAIT_MOTOR_OFF;
    floppy->controller.motor_on = floppy->terminal_count = floppy->interrupt = false;
}

uint64_t nc_floppy_service(Machine *machine) {
    NcFloppy *floppy = floppy_of(machine);
    uint64_t now = machine->cpu->clock;
    upd765_advance(&floppy->controller, nc_floppy_disk(machine), now);
    bool interrupt = upd765_interrupt(&floppy->controller, now);
    if (interrupt && !floppy->interrupt)
        nc_raise(machine, NC_INTERRUPT_FLOPPY);
    floppy->interrupt = interrupt;
    return upd765_deadline(&floppy->controller, now);
}

// Leaves the CPU running unless the interrupt line or the next deadline has changed.
static void settle(Machine *machine) {
    const NcBoard *board = nc_board(machine);
    if (nc_floppy_service(machine) < machine->core->deadline ||
        (board->interrupt_latches & board->interrupt_mask && !board->z80.irq))
        machine_reschedule(machine);
}

// The controller lowers its interrupt as each byte of a sector moves, and raises it for the next.
static Upd765 *access_data(Machine *machine) {
    NcFloppy *floppy = floppy_of(machine);
    settle(machine);
    if (floppy->controller.phase == UPD765_TRANSFER)
        floppy->interrupt = false;
    return &floppy->controller;
}

static bool is_data_port(uint16_t port) {
    return port & (NC_PORT_FLOPPY_DATA - NC_PORT_FLOPPY_STATUS);
}

uint8_t nc_floppy_in(Machine *machine, uint16_t port) {
    if (!is_data_port(port)) {
        settle(machine);
        return upd765_status(&floppy_of(machine)->controller);
    }
    uint8_t value = upd765_read(access_data(machine), nc_floppy_disk(machine), machine->cpu->clock);
    settle(machine);
    return value;
}

void nc_floppy_out(Machine *machine, uint16_t port, uint8_t value) {
    if (!is_data_port(port))
        return;
    upd765_write(access_data(machine), nc_floppy_disk(machine), machine->cpu->clock, value);
    settle(machine);
}

void nc_floppy_update_lines(Machine *machine) {
    const NcBoard *board = nc_board(machine);
    NcFloppy *floppy = floppy_of(machine);
    settle(machine);
    // Programs and other emulators disagree about which line runs the motor, so either does.
    floppy->controller.motor_on =
        !(board->control & CONTROL_MOTOR_OFF) || !(board->card_wait & CARD_WAIT_MOTOR_OFF);
    bool terminal_count = board->card_wait & CARD_WAIT_TERMINAL_COUNT;
    if (terminal_count && !floppy->terminal_count)
        upd765_terminal_count(&floppy->controller, nc_floppy_disk(machine));
    floppy->terminal_count = terminal_count;
    settle(machine);
}

void nc_floppy_set_motor(Machine *machine, bool on) {
    uint8_t others = nc_board(machine)->control & ~CONTROL_MOTOR_OFF;
    nc_out(machine, NC_PORT_CONTROL, on ? others : others | CONTROL_MOTOR_OFF);
}

void nc_floppy_report(const Machine *machine, DeviceReport *report) {
    static const char *const phases[] = {
        [UPD765_COMMAND] = "command",   [UPD765_SEARCH] = "finding a sector",
        [UPD765_TRANSFER] = "transfer", [UPD765_GAP] = "after a sector",
        [UPD765_RESULT] = "result",
    };
    const Upd765 *chip = &floppy_of(machine)->controller;
    report->device = "floppy";
    report_field(report, "disk", "%s",
                 !nc_floppy_disk(machine) ? "none"
                 : chip->write_protected  ? "protected"
                                          : "writable");
    report_field(report, "motor", chip->motor_on ? "on" : "off");
    report_field(report, "cylinder", "%u", chip->head_cylinder);
    report_field(report, "status", "0x%02x", upd765_status(chip));
    report_field(report, "phase", "%s", phases[chip->phase]);
    report_field(report, "command", "%s", upd765_command_name(chip));
    report_field(report, "sector", "cylinder %u, head %u, sector %u", chip->id.cylinder,
                 chip->id.head, chip->id.sector);
}

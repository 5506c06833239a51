#include "machines/nc/controls.h"

#include "machines/nc/memory.h"
#include "machines/nc/ports.h"

enum { POWER, CARD, BATTERY, LITHIUM, CARD_BATTERY, VOLTAGE, PRINTER, DISK, DISK_POWER };

enum { MAX_CHOICES = 3 };

const Control nc_controls[NC200_CONTROL_COUNT] = {
    [POWER] = {"power", "Press On/Off: an interrupt, or a reset if the machine is off", {0}},
    [CARD] = {"card", "The memory card", {"in", "protected", "out"}},
    [BATTERY] = {"battery", "The alkaline batteries", {"good", "low"}},
    [LITHIUM] = {"lithium", "The lithium backup battery", {"good", "low"}},
    [CARD_BATTERY] = {"card-battery", "The card's battery", {"good", "low"}},
    [VOLTAGE] = {"voltage", "The input voltage", {"good", "low"}},
    [PRINTER] = {"printer", "The printer", {"ready", "busy"}},
    [DISK] = {"disk", "The floppy's write-protect tab", {"writable", "protected"}},
    [DISK_POWER] = {"disk-power", "Whether the batteries can run the drive", {"good", "low"}},
};

// The bits of the status that each choice turns from their healthy values.
static const uint16_t faults[NC200_CONTROL_COUNT][MAX_CHOICES] = {
    [CARD] = {0, NC_STATUS_CARD_PROTECTED, NC_STATUS_NO_CARD},
    [BATTERY] = {0, NC_STATUS_ALKALINE_LOW},
    [LITHIUM] = {0, NC_STATUS_LITHIUM_LOW},
    [CARD_BATTERY] = {0, NC_STATUS_CARD_BATTERY_GOOD},
    [VOLTAGE] = {0, NC_STATUS_VOLTAGE_GOOD},
    [PRINTER] = {0, NC_STATUS_PRINTER_BUSY},
    [DISK] = {0, NC_STATUS_DISK_PROTECTED},
    [DISK_POWER] = {0, NC_STATUS_DISK_POWER_LOW},
};

void nc_set_control(Machine *machine, size_t control, unsigned choice) {
    NcBoard *board = nc_board(machine);
    if (control == POWER) {
        if (!board->powered)
            nc_reset(machine);
        else if (nc_is_200(machine))
            nc_raise(machine, NC_INTERRUPT_POWER_BUTTON);
        else
            board->z80.nmi = true;
    } else if (choice < MAX_CHOICES && nc_controls[control].choices[choice]) {
        uint16_t present = board->status ^ NC_STATUS_HEALTHY;
        for (unsigned i = 0; i < MAX_CHOICES; i++)
            present &= ~faults[control][i];
        board->status = (present | faults[control][choice]) ^ NC_STATUS_HEALTHY;
        board->floppy.controller.write_protected = board->status & NC_STATUS_DISK_PROTECTED;
        nc_map_memory(machine);
    }
}

void nc_report_controls(const Machine *machine, DeviceReport *report) {
    uint16_t present = nc_board(machine)->status ^ NC_STATUS_HEALTHY;
    for (size_t control = CARD; control < machine->type->control_count; control++) {
        unsigned choice = MAX_CHOICES - 1;
        while (choice > 0 && !(present & faults[control][choice]))
            choice--;
        report_field(report, nc_controls[control].name, "%s", nc_controls[control].choices[choice]);
    }
}

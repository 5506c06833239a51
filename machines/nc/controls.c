#include "machines/nc/controls.h"

#include "machines/nc/memory.h"
#include "machines/nc/ports.h"

enum { POWER, CARD, BATTERY, LITHIUM, CARD_BATTERY, VOLTAGE, PRINTER };

enum { MAX_CHOICES = 3 };

const Control nc_controls[NC_CONTROL_COUNT] = {
    [POWER] = {"power", "Press On/Off: an NMI, or a start from reset if the machine is off", {0}},
    [CARD] = {"card", "The memory card", {"in", "protected", "out"}},
    [BATTERY] = {"battery", "The alkaline batteries", {"good", "low"}},
    [LITHIUM] = {"lithium", "The lithium backup battery", {"good", "low"}},
    [CARD_BATTERY] = {"card-battery", "The card's battery", {"good", "low"}},
    [VOLTAGE] = {"voltage", "The input voltage", {"good", "low"}},
    [PRINTER] = {"printer", "The printer", {"ready", "busy"}},
};

// The bits of the status port that each choice turns from their healthy values.
static const uint8_t faults[NC_CONTROL_COUNT][MAX_CHOICES] = {
    [CARD] = {0, NC_STATUS_CARD_PROTECTED, NC_STATUS_NO_CARD},
    [BATTERY] = {0, NC_STATUS_ALKALINE_LOW},
    [LITHIUM] = {0, NC_STATUS_LITHIUM_LOW},
    [CARD_BATTERY] = {0, NC_STATUS_CARD_BATTERY_GOOD},
    [VOLTAGE] = {0, NC_STATUS_VOLTAGE_GOOD},
    [PRINTER] = {0, NC_STATUS_PRINTER_BUSY},
};

void nc_set_control(Machine *machine, size_t control, unsigned choice) {
    NcBoard *board = nc_board(machine);
    if (control == POWER) {
        if (board->powered)
            board->z80.nmi = true;
        else
            nc_reset(machine);
    } else if (choice < MAX_CHOICES && nc_controls[control].choices[choice]) {
        uint8_t present = board->status ^ NC_STATUS_HEALTHY;
        for (unsigned i = 0; i < MAX_CHOICES; i++)
            present &= ~faults[control][i];
        board->status = (present | faults[control][choice]) ^ NC_STATUS_HEALTHY;
        nc_map_memory(machine);
    }
}

void nc_report_controls(const Machine *machine, DeviceReport *report) {
    uint8_t present = nc_board(machine)->status ^ NC_STATUS_HEALTHY;
    for (size_t control = CARD; control < NC_CONTROL_COUNT; control++) {
        unsigned choice = MAX_CHOICES - 1;
        while (choice > 0 && !(present & faults[control][choice]))
            choice--;
        report_field(report, nc_controls[control].name, "%s", nc_controls[control].choices[choice]);
    }
}

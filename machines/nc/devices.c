#include "machines/nc/devices.h"

#include "machines/nc/controls.h"
#include "machines/nc/keyboard.h"
#include "machines/nc/memory.h"
#include "machines/nc/ports.h"
#include "machines/nc/rtc.h"
#include "machines/nc/sound.h"

enum { KIB = 1024 };

static const char *on_unless(bool off) {
    return off ? "off" : "on";
}

static void report_memory(const Machine *machine, DeviceReport *report) {
    static const char *const slots[NC_SLOTS] = {"0000", "4000", "8000", "C000"};
    const NcBoard *board = nc_board(machine);
    report->device = "mmu";
    for (unsigned slot = 0; slot < NC_SLOTS; slot++) {
        Bank bank = {.name = "nothing"};
        nc_bank(machine, address_bank(bus_locate(&machine->bus, slot * NC_PAGE_SIZE)), &bank);
        report_field(report, slots[slot], "0x%02x (%s)", board->mmu[slot], bank.name);
    }
    report->device = "card";
    report_field(report, "size", "%zuK", nc_card(machine).size / KIB);
    report_field(report, "space", board->control & NC_CONTROL_CARD_COMMON ? "common" : "attribute");
    report_field(report, "wait", "0x%02x", board->card_wait);
}

static void report_interrupts(const Machine *machine, DeviceReport *report) {
    static const char *const names[NC_INTERRUPT_COUNT] = {
        [NC_INTERRUPT_RECEIVE] = "receive",           [NC_INTERRUPT_TRANSMIT] = "transmit",
        [NC_INTERRUPT_PRINTER] = "printer",           [NC_INTERRUPT_KEY_SCAN] = "key scan",
        [NC_INTERRUPT_POWER_BUTTON] = "power button", [NC_INTERRUPT_FLOPPY] = "floppy",
    };
    const NcBoard *board = nc_board(machine);
    report->device = "interrupts";
    report_field(report, "mask", "0x%02x", board->interrupt_mask);
    for (unsigned source = 0; source < NC_INTERRUPT_COUNT; source++) {
        uint8_t bit = nc_model(machine)->interrupt_bits[source];
        if (bit == 0)
            continue;
        report_field(report, names[source], "%s%s",
                     board->interrupt_mask & bit ? "enabled" : "masked",
                     board->interrupt_latches & bit ? ", pending" : "");
    }
}

static void report_keyboard(const Machine *machine, DeviceReport *report) {
    Buffer down = {0};
    for (unsigned row = 0; row < NC_KEY_ROWS; row++) {
        for (unsigned bit = 0; bit < NC_KEY_COLUMNS; bit++) {
            uint16_t key = nc_model(machine)->matrix[row][bit];
            if (!(nc_keyboard_row(&nc_board(machine)->keyboard, row) & 1U << bit))
                continue;
            if (key == ' ')
                key = NC_KEY_SPACE;
            if (key >= KEY_NAMED)
                buffer_printf(&down, " %s", nc_key_names[key - KEY_NAMED].name);
            else
                buffer_printf(&down, " %c", key);
        }
    }
    report->device = "keyboard";
    report_field(report, "down", "%s", down.size > 0 ? buffer_text(&down) + 1 : "none");
    report_field(report, "queued", "%u", machine->core->input.key_count);
    buffer_free(&down);
}

static void report_tone(DeviceReport *report, const char *channel, Tone tone) {
    unsigned period = tone.period;
    if (period == 0)
        report_field(report, channel, "off");
    else
        report_field(report, channel, "%u Hz (period %u)", (tone.clock + period / 2) / period,
                     period);
}

void nc_report_devices(const Machine *machine, DeviceReport *report) {
    const NcBoard *board = nc_board(machine);
    report_memory(machine, report);

    unsigned display = nc_frame_buffer(machine) - nc_ram(machine);
    report->device = "lcd";
    report_field(report, "start", "0x%04x in ram %u", display % NC_PAGE_SIZE,
                 display / NC_PAGE_SIZE);
    if (nc_is_200(machine))
        report_field(report, "backlight", "%s", on_unless(!board->backlight));

    report_interrupts(machine, report);
    report_keyboard(machine, report);

    report->device = "uart";
    report_field(report, "clock", "%s", on_unless(board->control & NC_CONTROL_UART_OFF));
    report_field(report, "line driver", "%s",
                 on_unless(board->control & NC_CONTROL_LINE_DRIVER_OFF));
    upd71051_report(&board->serial.uart, machine->cpu->clock, report);

    nc_rtc_report(machine, report);
    if (nc_is_200(machine))
        nc_floppy_report(machine, report);

    report->device = "printer";
    report_field(report, "data", "0x%02x", board->printer_data);
    report_field(report, "strobe", board->control & NC_CONTROL_STROBE ? "high" : "low");

    report->device = "sound";
    report_tone(report, "a", nc_tone(machine, 0));
    report_tone(report, "b", nc_tone(machine, 1));

    report->device = "status";
    report_field(report, "port", "0x%02x", nc_status(board));
    report_field(report, "power", "%s", on_unless(!board->powered));
    nc_report_controls(machine, report);
}

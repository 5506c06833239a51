#include "machines/mark2/panel.h"

#include "machines/mark2/memory.h"
#include "machines/mark2/ports.h"

enum { CARD, KEYBOARD, GPU, UART_ERROR };

enum { KIB = 1024, LED_COUNT = 8 };

const Control mark2_controls[MARK2_CONTROL_COUNT] = {
    [CARD] = {"card",
              "The SD card",
              {[CARD_WORKING] = "in",
               [CARD_REMOVED] = "out",
               [CARD_ERROR] = "error",
               [CARD_TIMEOUT] = "timeout"}},
    [KEYBOARD] = {"keyboard", "The PS/2 keyboard", {"in", "out"}},
    [GPU] = {"gpu", "The GPU", {"ready", "not-ready"}},
    [UART_ERROR] = {"uart-error",
                    "Give this error to the next byte that the UART receives",
                    {"overrun", "parity", "framing"}},
};

void mark2_set_control(Machine *machine, size_t control, unsigned choice) {
    static const uint8_t errors[] = {IM6402_OVERRUN, IM6402_PARITY_ERROR, IM6402_FRAMING_ERROR};
    Mark2Board *board = mark2_board(machine);
    const Control *described = &mark2_controls[control];
    if (choice >= COUNT_OF(described->choices) || !described->choices[choice])
        return;
    if (control == CARD)
        supervisor_set_fault(&board->pic, choice, machine->cpu->clock);
    else if (control == KEYBOARD)
        board->keyboard_unplugged = choice;
    else if (control == GPU)
        board->gpu_stalled = choice;
    else if (choice < COUNT_OF(errors))
        im6402_inject(&board->uart, machine->cpu->clock, errors[choice]);
}

void mark2_screen_text(const Machine *machine, Buffer *utf8) {
    size_t start = utf8->size;
    gpu_text(&mark2_board(machine)->gpu, utf8);
    size_t end = utf8->size;
    while (end > start && utf8->bytes[end - 1] == '\n')
        end--;
    if (end < utf8->size)
        buffer_truncate(utf8, end > start ? end + 1 : start);
}

bool mark2_screen_picture(const Machine *machine, Picture *picture) {
    return gpu_picture(&mark2_board(machine)->gpu, picture);
}

static void report_board(const Machine *machine, DeviceReport *report) {
    const Mark2Board *board = mark2_board(machine);
    char lights[LED_COUNT + 1] = {0};
    for (unsigned i = 0; i < LED_COUNT; i++)
        lights[i] = board->leds & 1U << (LED_COUNT - 1 - i) ? '*' : '.';
    report->device = "board";
    report_field(report, "revision", board->banked ? "2011" : "2010");
    report_field(report, "ram", "%uK",
                 (board->banked ? board->bank_count * MARK2_BANK_SIZE : ADDRESS_SPACE) / KIB);
    report_field(report, "cpu", "%u Hz%s", machine->core->hz,
                 machine->core->cpu_held ? ", held by the PIC" : "");
    report_field(report, "leds", "0x%02x %s", board->leds, lights);
    report_field(report, "status", "0x%02x", mark2_status(machine));
}

static void report_paging(const Machine *machine, DeviceReport *report) {
    static const char *const windows[MARK2_WINDOWS] = {"0000", "4000", "8000", "C000"};
    const Mark2Board *board = mark2_board(machine);
    report->device = "paging";
    report_field(report, "state", board->paging ? "on" : "off: bank 0 shows in every window");
    for (unsigned i = 0; i < MARK2_WINDOWS; i++)
        report_field(report, windows[i], "bank %u%s", board->windows[i],
                     board->windows[i] < board->bank_count ? "" : " (not fitted)");
}

static void report_interrupts(const Machine *machine, DeviceReport *report) {
    static const char *const sources[] = {"rtc", "keyboard", "uart", "gpu", "pic", "usb"};
    uint8_t pie = mark2_board(machine)->pie;
    uint8_t requests = mark2_requests(machine);
    report->device = "interrupts";
    report_field(report, "pie", "0x%02x", pie);
    report_field(report, "pif", "0x%02x", (uint8_t)~requests | pie);
    for (unsigned i = 0; i < COUNT_OF(sources); i++)
        report_field(report, sources[i], "%s%s", pie & 1U << i ? "masked" : "enabled",
                     requests & 1U << i ? ", requesting" : "");
}

static void report_controls(const Mark2Board *board, DeviceReport *report) {
    const unsigned choices[] = {[CARD] = board->pic.fault,
                                [KEYBOARD] = board->keyboard_unplugged,
                                [GPU] = board->gpu_stalled};
    report->device = "controls";
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        report_field(report, mark2_controls[i].name, "%s", mark2_controls[i].choices[choices[i]]);
}

void mark2_report_devices(const Machine *machine, DeviceReport *report) {
    const Mark2Board *board = mark2_board(machine);
    uint64_t now = machine->cpu->clock;
    Disk disk;
    report_board(machine, report);
    if (board->banked)
        report_paging(machine, report);
    report_interrupts(machine, report);
    report->device = "uart";
    im6402_report(&board->uart, now, report);
    report->device = "rtc";
    bq4845_report(&board->rtc, now, report);
    report->device = "gpu";
    gpu_report(&board->gpu, report);
    report->device = "keyboard";
    keyboard_report(&board->keyboard, report);
    report->device = "pic";
    supervisor_report(&board->pic, mark2_disk(machine, &disk) ? &disk : NULL, now, report);
    report->device = "pic-port";
    debug_port_report(&board->debug_port, report);
    report->device = "usb";
    vinculum_report(&board->usb, machine->config.files, report);
    report_controls(board, report);
}

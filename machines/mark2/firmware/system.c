#include "machines/mark2/firmware/system.h"

#include "machines/chips/bq4845.h"
#include "machines/chips/im6402.h"
#include "machines/mark2/devices/gpu.h"
#include "machines/mark2/firmware/pic.h"
#include "machines/mark2/firmware/screen.h"
#include "machines/mark2/firmware/variables.h"
#include "machines/mark2/supervisor/supervisor.h"

enum {
    SETTING_CHOICES = 4,
    NO_CONTROL_RELEASES = 0xE0, // A keyboard command.
    ALL_INTERRUPTS_ENABLED = 0x00,
    CENTURY = 0x20,

    INTERRUPT_T_STATES = 140,
    TICK_T_STATES = 400,
};

static uint8_t rtc_read(Machine *machine, uint8_t reg) {
    return bus_in(&machine->bus, MARK2_PORT_RTC + reg);
}

static void rtc_write(Machine *machine, uint8_t reg, uint8_t value) {
    bus_out(&machine->bus, MARK2_PORT_RTC + reg, value);
}

static void copy_time(Machine *machine) {
    mark2_set(machine, VAR_RTC_SECOND, rtc_read(machine, BQ4845_SECOND));
    mark2_set(machine, VAR_RTC_MINUTE, rtc_read(machine, BQ4845_MINUTE));
    mark2_set(machine, VAR_RTC_HOUR, rtc_read(machine, BQ4845_HOUR) & ~BQ4845_PM);
    mark2_set(machine, VAR_RTC_DAY, rtc_read(machine, BQ4845_DAY));
    mark2_set(machine, VAR_RTC_MONTH, rtc_read(machine, BQ4845_MONTH));
    mark2_set(machine, VAR_RTC_YEAR, make_pair(CENTURY, rtc_read(machine, BQ4845_YEAR)));
    mark2_set(machine, VAR_RTC_DOW, rtc_read(machine, BQ4845_WEEKDAY));
}

// An alarm that matches any time rings once a second.
static void start_ticks(Machine *machine) {
    rtc_write(machine, BQ4845_CONTROL, BQ4845_RUN | BQ4845_24_HOUR | BQ4845_DAYLIGHT_SAVING);
    rtc_write(machine, BQ4845_ALARM_SECOND, BQ4845_ANY);
    rtc_write(machine, BQ4845_ALARM_MINUTE, BQ4845_ANY);
    rtc_write(machine, BQ4845_ALARM_HOUR, BQ4845_ANY);
    rtc_write(machine, BQ4845_ALARM_DAY, BQ4845_ANY);
    rtc_write(machine, BQ4845_ENABLES, BQ4845_ALARM);
}

static void set_pie(Machine *machine, uint8_t disabled) {
    mark2_set(machine, VAR_SYSTEM_INTERRUPTS, disabled);
    bus_out(&machine->bus, MARK2_PORT_INTERRUPTS, disabled);
}

void mark2_system_init(Machine *machine) {
    Bus *bus = &machine->bus;
    Z80 *z80 = mark2_cpu(machine);
    z80->iff1 = z80->iff2 = 0;
    z80->im = 1;
    machine->core->wants_key = false;
    mark2_board(machine)->firmware =
        (Mark2Firmware){.card_deadline = z80->cpu.clock + machine->core->hz};
    mark2_set(machine, VAR_RAM_TOP, UINT16_MAX);
    mark2_set(machine, VAR_SYSTEM_CLOCK,
              mark2_eeprom_read(machine, EEPROM_CLOCK_SPEED) % SETTING_CHOICES);
    mark2_set(machine, VAR_SYSTEM_BOOT_ORDER,
              mark2_eeprom_read(machine, EEPROM_BOOT_ORDER) % SETTING_CHOICES);
    bus_out(bus, MARK2_PORT_LEDS, MARK2_LEDS_RESET_UART);
    bus_out(bus, MARK2_PORT_LEDS, 0);
    bus_out(bus, MARK2_PORT_GPU_COMMAND, GPU_RESET);
    bus_out(bus, MARK2_PORT_KEYBOARD, NO_CONTROL_RELEASES);
    start_ticks(machine);
    copy_time(machine);
    set_pie(machine, (uint8_t)~MARK2_INTERRUPT_RTC);
}

// A program may load over the variables and leave the handler, which must not then write on it.
static bool is_ours(const Machine *machine, Mark2Variable variable) {
    return mark2_is_intact(machine, variable - MARK2_ENTRY_SIZE);
}

static void serve_clock(Machine *machine) {
    if (!(rtc_read(machine, BQ4845_FLAGS) & BQ4845_ALARM) || !is_ours(machine, VAR_RTC_SECOND))
        return;
    copy_time(machine);
    mark2_set(machine, VAR_SYSTEM_COUNTER, mark2_get(machine, VAR_SYSTEM_COUNTER) + 1);
    mark2_charge(machine, TICK_T_STATES);
}

static void serve_keyboard(Machine *machine) {
    uint8_t key = bus_in(&machine->bus, MARK2_PORT_KEYBOARD);
    if (!is_ours(machine, VAR_LAST_KEY) || !is_ours(machine, VAR_GPU_HEX_LUT))
        return;
    mark2_set(machine, VAR_LAST_KEY, key);
    mark2_print_hex(machine, VAR_LAST_KEY, 2, false);
    mark2_print(machine, " ");
}

void mark2_system_interrupt(Machine *machine) {
    uint8_t requests = ~bus_in(&machine->bus, MARK2_PORT_INTERRUPTS);
    mark2_charge(machine, INTERRUPT_T_STATES);
    if (requests & MARK2_INTERRUPT_RTC)
        serve_clock(machine);
    else if (requests & MARK2_INTERRUPT_KEYBOARD)
        serve_keyboard(machine);
}

bool mark2_poll_keyboard(Machine *machine, uint8_t *key) {
    uint8_t disabled = mark2_board(machine)->pie;
    mark2_out(machine, MARK2_PORT_INTERRUPTS, ALL_INTERRUPTS_ENABLED);
    bool waiting = !(mark2_in(machine, MARK2_PORT_INTERRUPTS) & MARK2_INTERRUPT_KEYBOARD);
    mark2_out(machine, MARK2_PORT_INTERRUPTS, disabled);
    if (waiting)
        *key = bus_in(&machine->bus, MARK2_PORT_KEYBOARD);
    return waiting;
}

static Mark2Outcome change_interrupts(Machine *machine, uint8_t disabled) {
    Z80 *z80 = mark2_cpu(machine);
    set_pie(machine, disabled);
    mark2_set_a(machine, disabled);
    z80->iff1 = z80->iff2 = 1;
    return MARK2_RETURN;
}

Mark2Outcome mark2_bios_set_interrupts(Machine *machine) {
    return change_interrupts(machine, mark2_a(machine));
}

Mark2Outcome mark2_bios_enable_int(Machine *machine) {
    return change_interrupts(machine,
                             mark2_get(machine, VAR_SYSTEM_INTERRUPTS) & ~mark2_a(machine));
}

Mark2Outcome mark2_bios_disable_int(Machine *machine) {
    return change_interrupts(machine, mark2_get(machine, VAR_SYSTEM_INTERRUPTS) | mark2_a(machine));
}

Mark2Outcome mark2_uart_write(Machine *machine) {
    if (!(mark2_in(machine, MARK2_PORT_UART_STATUS) & IM6402_BUFFER_EMPTY))
        return MARK2_WAIT;
    bus_out(&machine->bus, MARK2_PORT_UART_DATA, mark2_a(machine));
    return MARK2_RETURN;
}

Mark2Outcome mark2_usb_get_byte(Machine *machine) {
    if (!mark2_asserted(machine, MARK2_STATUS_USB_HAS_BYTE))
        return MARK2_WAIT;
    mark2_set_a(machine, bus_in(&machine->bus, MARK2_PORT_USB));
    return MARK2_RETURN;
}

// A reply can be as long as a file, so only some is discarded at a time. True once all has gone.
static bool discard_usb_input(Machine *machine) {
    enum { BYTES_AT_A_TIME = 1024, BYTE_T_STATES = 54 };
    for (unsigned i = 0; i < BYTES_AT_A_TIME; i++) {
        if (!mark2_asserted(machine, MARK2_STATUS_USB_HAS_BYTE))
            return true;
        bus_in(&machine->bus, MARK2_PORT_USB);
        mark2_charge(machine, BYTE_T_STATES);
    }
    return false;
}

Mark2Outcome mark2_usb_write_byte(Machine *machine) {
    if (!discard_usb_input(machine) || !mark2_asserted(machine, MARK2_STATUS_USB_TAKES))
        return MARK2_WAIT;
    bus_out(&machine->bus, MARK2_PORT_USB, mark2_a(machine));
    return MARK2_RETURN;
}

void mark2_usb_command(Machine *machine, const char *command) {
    discard_usb_input(machine);
    for (; *command; command++)
        bus_out(&machine->bus, MARK2_PORT_USB, *command);
    discard_usb_input(machine);
}

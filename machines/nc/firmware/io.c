#include "machines/nc/firmware/io.h"

#include "machines/nc/firmware/io_uart.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/variables.h"

enum { PATIENCE = 5 * NC_HZ, PRINTER_SERIAL = 1 };

static NcIo *io_of(const Machine *machine) {
    return &nc_firmware(machine)->io;
}

void nc_io_init(Machine *machine) {
    nc_uart_init(machine);
}

void nc_io_interrupt(Machine *machine) {
    if (io_of(machine)->serial_is_open)
        nc_uart_poll(machine);
}

static void answer(Machine *machine, bool yes) {
    nc_set_flag(machine, Z80_FLAG_C, yes);
}

// A transfer is neither a wait for a key nor a reason to switch off.
static void note_traffic(Machine *machine) {
    nc_keys_note_progress(machine);
    nc_set(machine, NC_VAR_EVENTHAPPENED, true);
}

static void start_waiting(Machine *machine) {
    io_of(machine)->give_up_at = machine->cpu->clock + PATIENCE;
}

// Sends A if the port is ready. Otherwise the call waits, until its patience runs out.
static bool finish_sending(Machine *machine, bool is_ready, void (*send)(Machine *, uint8_t)) {
    if (!is_ready && machine->cpu->clock < io_of(machine)->give_up_at)
        return false;
    if (is_ready) {
        send(machine, high_byte(nc_cpu(machine)->af));
        note_traffic(machine);
    }
    answer(machine, is_ready);
    return true;
}

// The serial port.

// Polling here as well keeps the port working while interrupts are off.
static bool poll_serial(Machine *machine) {
    if (!io_of(machine)->serial_is_open || !nc_uart_has_power(machine))
        return false;
    nc_uart_poll(machine);
    return true;
}

static bool use_serial(Machine *machine, const char *routine) {
    if (poll_serial(machine))
        return true;
    nc_misuse(machine, "serial-not-open",
              "%s was called while the serial port is off; call padinitserial first", routine);
    return false;
}

static bool padinitserial(Machine *machine) {
    if (nc_uart_is_sending(machine))
        return false;
    nc_uart_open(machine);
    return true;
}

static bool padresetserial(Machine *machine) {
    if (nc_uart_is_sending(machine))
        return false;
    nc_uart_close(machine);
    return true;
}

static void padserialwaiting(Machine *machine) {
    answer(machine, use_serial(machine, "padserialwaiting") && nc_uart_has_input(machine));
}

static void padinserial(Machine *machine) {
    bool has_input = use_serial(machine, "padinserial") && nc_uart_has_input(machine);
    if (has_input) {
        Z80 *z80 = nc_cpu(machine);
        z80->af = make_pair(nc_uart_take(machine), low_byte(z80->af));
        note_traffic(machine);
    }
    answer(machine, has_input);
}

static void padreadyserial(Machine *machine) {
    answer(machine, use_serial(machine, "padreadyserial") && nc_uart_can_send(machine));
}

static void start_serial(Machine *machine, const char *routine) {
    if (use_serial(machine, routine))
        start_waiting(machine);
    else
        io_of(machine)->give_up_at = 0;
}

static void padoutserial(Machine *machine) {
    start_serial(machine, "padoutserial");
}

static void send_serial(Machine *machine, uint8_t byte) {
    nc_out(machine, NC_PORT_UART_DATA, byte);
}

static bool finish_serial(Machine *machine) {
    return finish_sending(machine, poll_serial(machine) && nc_uart_can_send(machine), send_serial);
}

// The parallel port.

// The models show the BUSY line on different ports.
static bool parallel_is_ready(const Machine *machine) {
    return !(nc_board(machine)->status & NC_STATUS_PRINTER_BUSY);
}

static void padreadyparallel(Machine *machine) {
    answer(machine, parallel_is_ready(machine));
}

static void send_parallel(Machine *machine, uint8_t byte) {
    uint8_t idle = nc_board(machine)->control | NC_CONTROL_STROBE;
    nc_set(machine, NC_VAR_ACKIRQ, false);
    nc_out(machine, NC_PORT_PRINTER, byte);
    nc_out(machine, NC_PORT_CONTROL, idle); // The program may have left the strobe low.
    nc_out(machine, NC_PORT_CONTROL, idle & ~NC_CONTROL_STROBE);
    nc_out(machine, NC_PORT_CONTROL, idle);
}

static bool finish_parallel(Machine *machine) {
    return finish_sending(machine, parallel_is_ready(machine), send_parallel);
}

// What hangs on the parallel port is a printer, which never sends.
static void lapcat_receive(Machine *machine) {
    answer(machine, false);
}

// The printer, on either port.

static bool printer_is_serial(const Machine *machine) {
    return nc_get(machine, NC_VAR_CURRENTPRINTER) != 0;
}

static void mcsetprinter(Machine *machine) {
    uint8_t type = high_byte(nc_cpu(machine)->af);
    if (type > PRINTER_SERIAL)
        nc_misuse(machine, "bad-printer",
                  "mcsetprinter was given A=0x%02x; give 0 for parallel or 1 for serial", type);
    nc_set(machine, NC_VAR_CURRENTPRINTER, type != 0);
}

static bool padinitprinter(Machine *machine) {
    nc_set(machine, NC_VAR_PRINTFAILED, false);
    return !printer_is_serial(machine) || padinitserial(machine);
}

static void mcreadyprinter(Machine *machine) {
    answer(machine, printer_is_serial(machine)
                        ? use_serial(machine, "mcreadyprinter") && nc_uart_can_send(machine)
                        : parallel_is_ready(machine));
}

static void mcprintchar(Machine *machine) {
    if (printer_is_serial(machine))
        start_serial(machine, "mcprintchar");
    else
        start_waiting(machine);
}

static bool finish_printing(Machine *machine) {
    bool is_over = printer_is_serial(machine) ? finish_serial(machine) : finish_parallel(machine);
    if (is_over && !(nc_cpu(machine)->af & Z80_FLAG_C))
        nc_set(machine, NC_VAR_PRINTFAILED, true);
    return is_over;
}

const NcEntry nc_io_entries[] = {
    {"mcprintchar", 0xB851, mcprintchar, finish_printing, "A=character:char", "carry=ok", "F"},
    {"mcreadyprinter", 0xB854, mcreadyprinter, NULL, "", "carry=ready", "F"},
    {"mcsetprinter", 0xB857, mcsetprinter, NULL, "A=type:decimal", "", "A F"},
    {"padinitserial", 0xB85A, NULL, padinitserial, "", "", "A F"},
    {"padinserial", 0xB85D, padinserial, NULL, "", "carry=ok ?A=character:char", "A F"},
    {"padoutparallel", 0xB860, start_waiting, finish_parallel, "A=character:char", "carry=ok", "F"},
    {"padoutserial", 0xB863, padoutserial, finish_serial, "A=character:char", "carry=ok", "F"},
    {"padreadyparallel", 0xB866, padreadyparallel, NULL, "", "carry=ready", "F"},
    {"padreadyserial", 0xB869, padreadyserial, NULL, "", "carry=ready", "F"},
    {"padresetserial", 0xB86C, NULL, padresetserial, "", "", "A F"},
    {"padserialwaiting", 0xB86F, padserialwaiting, NULL, "", "carry=waiting", "A F"},
    {"lapcat_receive", 0xB8D8, lapcat_receive, NULL, "", "carry=ok ?A=character:char", "A F"},
    {"lapcat_send", 0xB8DB, start_waiting, finish_parallel, "A=character:char", "carry=ok", "A F"},
    {"padinitprinter", 0xBA4F, NULL, padinitprinter, "", "", "A F"},
    {0},
};

#include "machines/nc/firmware/text.h"

#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/variables.h"
#include "machines/nc/firmware/window.h"

static void move_down(Machine *machine, unsigned column) {
    NcWindow window = nc_window(machine);
    nc_page_mode_count_line(machine);
    if (window.row + 1 == window.height)
        nc_window_scroll(machine);
    nc_window_move_cursor(machine, MIN(column, window.width - 1),
                          MIN(window.row + 1, window.height - 1));
}

// Wrapping waits for the next character, so that the last cell can be filled without scrolling.
static void put_glyph(Machine *machine, uint8_t character) {
    NcWindow window = nc_window(machine);
    if (window.column == window.width) {
        move_down(machine, 0);
        window = nc_window(machine);
    }
    nc_window_draw(machine, window.column, window.row, character);
    nc_window_move_cursor(machine, window.column + 1, window.row);
}

static void print(Machine *machine, uint8_t character, bool obey_controls) {
    nc_keys_note_progress(machine);
    nc_window_hide_cursor(machine);
    if (obey_controls && character == '\a')
        nc_beep(machine);
    else if (obey_controls && character == '\n')
        move_down(machine, nc_window(machine).column);
    else if (obey_controls && character == '\r')
        nc_window_move_cursor(machine, 0, nc_window(machine).row);
    else
        put_glyph(machine, character);
    nc_window_show_cursor(machine);
}

void nc_text_print(Machine *machine, const char *text) {
    for (; *text; text++)
        print(machine, *text, true);
}

// Returns the string's length. One with no end stops when it has been all round memory.
static unsigned print_string(Machine *machine, uint16_t address) {
    unsigned count = 0;
    for (; count < ADDRESS_SPACE; count++) {
        uint8_t character = bus_read(&machine->bus, address + count);
        if (character == '\0')
            break;
        print(machine, character, true);
    }
    return count;
}

void nc_txtoutput(Machine *machine) {
    print(machine, high_byte(nc_cpu(machine)->af), true);
}

void nc_txtwrchar(Machine *machine) {
    print(machine, high_byte(nc_cpu(machine)->af), false);
}

void nc_textout(Machine *machine) {
    print_string(machine, nc_cpu(machine)->hl);
}

void nc_textoutcount(Machine *machine) {
    Z80 *z80 = nc_cpu(machine);
    z80->bc = make_pair(print_string(machine, z80->hl), low_byte(z80->bc));
}

void nc_col1(Machine *machine) {
    if (nc_window(machine).column != 0)
        nc_text_print(machine, "\r\n");
}

void nc_col1text(Machine *machine) {
    nc_col1(machine);
    nc_textout(machine);
}

void nc_txtclearwindow(Machine *machine) {
    nc_window_hide_cursor(machine);
    nc_window_clear(machine);
    nc_window_move_cursor(machine, 0, 0);
    nc_window_show_cursor(machine);
}

void nc_txtgetwindow(Machine *machine) {
    NcWindow window = nc_window(machine);
    nc_cpu(machine)->hl = make_pair(window.left, window.top);
    nc_cpu(machine)->de = make_pair(window.left + window.width - 1, window.top + window.height - 1);
    nc_set_flag(machine, Z80_FLAG_C, nc_get(machine, NC_VAR_D_WINSET));
}

void nc_txtsetwindow(Machine *machine) {
    const Z80 *z80 = nc_cpu(machine);
    nc_window_define(machine, high_byte(z80->hl), low_byte(z80->hl), high_byte(z80->de),
                     low_byte(z80->de));
    nc_window_show_cursor(machine);
}

void nc_txtcuroff(Machine *machine) {
    nc_firmware(machine)->cursor.enabled = false;
    nc_window_hide_cursor(machine);
}

void nc_txtcuron(Machine *machine) {
    nc_firmware(machine)->cursor.enabled = true;
    nc_window_show_cursor(machine);
}

void nc_txtgetcursor(Machine *machine) {
    NcWindow window = nc_window(machine);
    nc_cpu(machine)->hl = make_pair(MIN(window.column, window.width - 1), window.row);
}

void nc_txtsetcursor(Machine *machine) {
    NcWindow window = nc_window(machine);
    uint16_t position = nc_cpu(machine)->hl;
    nc_window_move_cursor(machine, MIN(high_byte(position), window.width - 1),
                          MIN(low_byte(position), window.height - 1));
    nc_window_show_cursor(machine);
}

static void set_style(Machine *machine, uint8_t style, bool on) {
    uint8_t state = nc_get(machine, NC_VAR_D_STATE);
    nc_set(machine, NC_VAR_D_STATE, on ? state | style : state & ~style);
}

void nc_txtboldoff(Machine *machine) {
    set_style(machine, NC_STYLE_BOLD, false);
}

void nc_txtboldon(Machine *machine) {
    set_style(machine, NC_STYLE_BOLD, true);
}

void nc_txtinverseoff(Machine *machine) {
    set_style(machine, NC_STYLE_INVERSE, false);
}

void nc_txtinverseon(Machine *machine) {
    set_style(machine, NC_STYLE_INVERSE, true);
}

void nc_txtunderlineoff(Machine *machine) {
    set_style(machine, NC_STYLE_UNDERLINE, false);
}

void nc_txtunderlineon(Machine *machine) {
    set_style(machine, NC_STYLE_UNDERLINE, true);
}

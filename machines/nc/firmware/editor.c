#include "machines/nc/firmware/editor.h"

#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/window.h"

enum { DOTTED_CHARACTER = 176 };

static uint8_t text_at(Machine *machine, const NcEditor *editor, unsigned index) {
    return bus_read(&machine->bus, editor->buffer + index);
}

static void set_text(Machine *machine, const NcEditor *editor, unsigned index, uint8_t character) {
    bus_write(&machine->bus, editor->buffer + index, character);
}

static void set_length(Machine *machine, NcEditor *editor, uint8_t length) {
    editor->length = length;
    editor->caret = MIN(editor->caret, length);
    set_text(machine, editor, length, '\0');
}

// Scrolls to show as much of the field as fits, and the caret even if it does not all fit.
static void bring_into_view(Machine *machine, NcEditor *editor, int width, int cells) {
    while (editor->first_cell + editor->caret >= cells ||
           (editor->first_cell + editor->painted > cells && editor->first_cell >= width)) {
        nc_window_scroll(machine);
        editor->first_cell -= width;
    }
    while (editor->first_cell + editor->caret < 0)
        editor->first_cell += width;
}

// Draws the field from character `from` on, or all of it if it has had to move.
static void paint(Machine *machine, NcEditor *editor, int from) {
    nc_window_hide_cursor(machine);
    if (!(editor->flags & NC_EDIT_NO_ECHO)) {
        NcWindow window = nc_window(machine);
        int width = window.width;
        int cells = width * window.height;
        int old_first_cell = editor->first_cell;
        bool dotted = editor->flags & NC_EDIT_DOTTED;
        editor->painted = MAX(editor->painted, dotted ? editor->capacity : editor->length);
        bring_into_view(machine, editor, width, cells);
        for (int i = editor->first_cell == old_first_cell ? from : 0; i < editor->painted; i++) {
            int cell = editor->first_cell + i;
            uint8_t background = dotted ? DOTTED_CHARACTER : ' ';
            if (cell >= 0 && cell < cells)
                nc_window_draw(machine, cell % width, cell / width,
                               i < editor->length ? text_at(machine, editor, i) : background);
        }
        int caret_cell = editor->first_cell + editor->caret;
        nc_window_move_cursor(machine, caret_cell % width, caret_cell / width);
    }
    nc_window_show_cursor(machine);
}

static void begin(Machine *machine, uint8_t flags) {
    NcFirmware *firmware = nc_firmware(machine);
    NcEditor *editor = &firmware->editor;
    NcWindow window = nc_window(machine);
    editor->buffer = nc_cpu(machine)->hl;
    editor->capacity = high_byte(nc_cpu(machine)->bc);
    editor->flags = flags;
    editor->painted = 0;
    editor->first_cell = window.row * window.width + window.column;
    editor->cursor_was_enabled = firmware->cursor.enabled;
    firmware->cursor.enabled = true;

    editor->caret = 0;
    while (editor->caret < editor->capacity && text_at(machine, editor, editor->caret))
        editor->caret++;
    set_length(machine, editor, editor->caret);
    paint(machine, editor, 0);
}

void nc_editbuf(Machine *machine) {
    begin(machine, high_byte(nc_cpu(machine)->af));
}

void nc_readbuf(Machine *machine) {
    bus_write(&machine->bus, nc_cpu(machine)->hl, '\0');
    begin(machine, 0);
}

static void insert(Machine *machine, NcEditor *editor, uint8_t character) {
    if (editor->flags & NC_EDIT_TYPING_REPLACES)
        set_length(machine, editor, 0);
    if (editor->length == editor->capacity) {
        nc_beep(machine);
        return;
    }
    for (unsigned i = editor->length; i > editor->caret; i--)
        set_text(machine, editor, i, text_at(machine, editor, i - 1));
    set_text(machine, editor, editor->caret++, character);
    set_length(machine, editor, editor->length + 1);
}

static void delete_at_caret(Machine *machine, NcEditor *editor) {
    for (unsigned i = editor->caret + 1; i < editor->length; i++)
        set_text(machine, editor, i - 1, text_at(machine, editor, i));
    set_length(machine, editor, editor->length - 1);
}

static void edit(Machine *machine, NcEditor *editor, uint16_t token) {
    uint8_t old_caret = editor->caret;
    bool at_start = editor->caret == 0;
    bool at_end = editor->caret == editor->length;
    if (token >= ' ' && token <= UINT8_MAX) {
        insert(machine, editor, token);
    } else if (token == NC_TOKEN_LEFT && !at_start) {
        editor->caret--;
    } else if (token == NC_TOKEN_RIGHT && !at_end) {
        editor->caret++;
    } else if (token == NC_TOKEN_CONTROL_LEFT) {
        editor->caret = 0;
    } else if (token == NC_TOKEN_CONTROL_RIGHT) {
        editor->caret = editor->length;
    } else if (token == NC_TOKEN_DELETE_LEFT && !at_start) {
        editor->caret--;
        delete_at_caret(machine, editor);
    } else if (token == NC_TOKEN_DELETE_RIGHT && !at_end) {
        delete_at_caret(machine, editor);
    }
    paint(machine, editor,
          editor->flags & NC_EDIT_TYPING_REPLACES ? 0 : MIN(old_caret, editor->caret));
    editor->flags &= ~NC_EDIT_TYPING_REPLACES;
}

static bool ends_entry(const NcEditor *editor, uint16_t token) {
    return token == NC_TOKEN_RETURN || token == NC_TOKEN_STOP ||
           (editor->flags & NC_EDIT_ARROWS_END && (token == NC_TOKEN_UP || token == NC_TOKEN_DOWN));
}

static void end(Machine *machine, NcEditor *editor, uint16_t token) {
    bool accepted = token != NC_TOKEN_STOP;
    while (accepted && editor->flags & NC_EDIT_TRIM && editor->length > 0 &&
           text_at(machine, editor, editor->length - 1) == ' ')
        set_length(machine, editor, editor->length - 1);

    nc_firmware(machine)->cursor.enabled = editor->cursor_was_enabled;
    editor->flags &= ~NC_EDIT_DOTTED;
    editor->caret = editor->length;
    paint(machine, editor, editor->length);

    nc_cpu(machine)->bc = accepted ? token : NC_TOKEN_NONE;
    nc_set_flag(machine, Z80_FLAG_C, accepted);
    nc_set_flag(machine, Z80_FLAG_Z, !accepted || editor->length == 0);
}

bool nc_edit_until_done(Machine *machine) {
    NcEditor *editor = &nc_firmware(machine)->editor;
    uint16_t token;
    while (nc_keys_await(machine, &token)) {
        if (ends_entry(editor, token)) {
            end(machine, editor, token);
            return true;
        }
        edit(machine, editor, token);
    }
    return false;
}

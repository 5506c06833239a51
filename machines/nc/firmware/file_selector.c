#include "machines/nc/firmware/file_selector.h"

#include <stdio.h>
#include <stdlib.h>

#include "machines/nc/firmware/file_search.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/variables.h"
#include "machines/nc/firmware/window.h"

enum {
    FS_SHOWSIZES = 0xB3A8,
    FS_SHOWSYS = 0xB3A9,
    FS_CURFILE = 0xB3AA,
    FS_TOPLEFTFILE = 0xB3AB,
    FS_NUMCOLS = 0xB3AC,
    FS_COLWIDTH = 0xB3AD,
    FS_NUMSHOWN = 0xB3AE,
    FS_MAXFILES = 0xB3AF,
    FS_STARTLIST = 0xB3B3,
    FS_ENDLIST = 0xB3B7,
    FS_NUMFILES = 0xB3B9,
    FS_LASTSHOWN = 0xB3BA,

    WORKSPACE_START = 0xA800,
    WORKSPACE_END = 0xB000,
    TITLE_ROWS = 1,
    NAME_WIDTH = NC_NAME_MAX + 2, // With a space at each end of the bar.
    SIZE_WIDTH = 6,
    COLUMN_WIDTH = 16,
    COLUMN_WIDTH_WITH_SIZES = NAME_WIDTH + SIZE_WIDTH,
    LINE_SIZE = 81,
};

typedef struct Listing {
    const NcFile *files[NC_MAX_FILES]; // Ordered by name.
    int count;
    bool shows_sizes;
    int column_width, columns;
    int capacity; // How many files the screen holds.
    int top, current;
} Listing;

static int compare_files(const void *first, const void *second) {
    return nc_name_compare((*(const NcFile *const *)first)->name,
                           (*(const NcFile *const *)second)->name);
}

// Puts the bar on this file or the nearest, and scrolls by whole rows until it shows.
static void move_bar(Listing *list, int wanted) {
    list->current = MAX(MIN(wanted, list->count - 1), 0);
    int row_start = list->current - list->current % list->columns;
    list->top -= list->top % list->columns;
    list->top = MAX(MIN(list->top, row_start), row_start + list->columns - list->capacity);
}

static void list_files(const Machine *machine, Listing *list) {
    const NcFileStore *store = nc_store(machine);
    uint8_t left_out = nc_get(machine, FS_SHOWSYS) ? 0 : NC_ATTRIBUTE_SYSTEM | NC_ATTRIBUTE_HIDDEN;
    list->count = 0;
    for (const NcFile *file = store->files; file < store->files + NC_MAX_FILES; file++)
        if (*file->name && !(file->attributes & left_out))
            list->files[list->count++] = file;
    qsort((void *)list->files, list->count, sizeof(const NcFile *), compare_files);

    // A debugger can make the window tiny while the selector is waiting.
    NcWindow window = nc_window(machine);
    list->shows_sizes = nc_get(machine, FS_SHOWSIZES);
    list->column_width = list->shows_sizes ? COLUMN_WIDTH_WITH_SIZES : COLUMN_WIDTH;
    list->columns = MAX((int)window.width / list->column_width, 1);
    list->capacity = list->columns * MAX((int)window.height - TITLE_ROWS, 1);
    list->top = nc_get(machine, FS_TOPLEFTFILE);
    move_bar(list, list->top + nc_get(machine, FS_CURFILE));
}

static void publish(Machine *machine, const Listing *list) {
    int shown = MIN(list->capacity, list->count - list->top);
    nc_set(machine, FS_CURFILE, list->current - list->top);
    nc_set(machine, FS_TOPLEFTFILE, list->top);
    nc_set(machine, FS_NUMCOLS, list->columns);
    nc_set(machine, FS_COLWIDTH, list->column_width);
    nc_set(machine, FS_NUMSHOWN, shown);
    nc_set(machine, FS_MAXFILES, list->capacity);
    nc_set(machine, FS_NUMFILES, list->count);
    nc_set(machine, FS_LASTSHOWN, list->top + shown);
}

// The real selector overwrites this area, so a program that keeps data there must fail here too.
static void fill_workspace(Machine *machine, const Listing *list) {
    for (int i = 0; i < WORKSPACE_END - WORKSPACE_START; i++)
        nc_set(machine, WORKSPACE_START + i,
               i < list->count ? list->files[i] - nc_store(machine)->files + 1 : 0);
    nc_set_word(machine, FS_STARTLIST, WORKSPACE_START);
    nc_set_word(machine, FS_ENDLIST, WORKSPACE_START + list->count);
}

static void draw_text(Machine *machine, unsigned column, unsigned row, const char *text,
                      uint8_t style) {
    NcWindow window = nc_window(machine);
    nc_set(machine, NC_VAR_D_STATE, style);
    for (; *text && column < window.width && row < window.height; text++)
        nc_window_draw(machine, column++, row, *text);
}

static void draw_file(Machine *machine, const Listing *list, int index) {
    const NcFile *file = list->files[index];
    char text[LINE_SIZE];
    if (list->shows_sizes)
        snprintf(text, sizeof text, " %-*s%*u ", NC_NAME_MAX, file->name, SIZE_WIDTH, file->size);
    else
        snprintf(text, sizeof text, " %-*s ", NC_NAME_MAX, file->name);
    int cell = index - list->top;
    draw_text(machine, cell % list->columns * list->column_width, TITLE_ROWS + cell / list->columns,
              text, index == list->current ? NC_STYLE_INVERSE : 0);
}

static void draw_screen(Machine *machine, const Listing *list) {
    char title[LINE_SIZE] = " There are no files. Press Stop.";
    int end = MIN(list->top + list->capacity, list->count);
    if (list->count > 0)
        snprintf(title, sizeof title,
                 " Select a file and press Return, or Stop to cancel (%d-%d of %d)", list->top + 1,
                 end, list->count);
    nc_window_clear(machine);
    draw_text(machine, 0, 0, title, NC_STYLE_BOLD);
    for (int index = list->top; index < end; index++)
        draw_file(machine, list, index);
}

void nc_selectfile(Machine *machine) {
    NcFirmware *firmware = nc_firmware(machine);
    NcWindow window = nc_window(machine);
    firmware->files.selector = (NcSelector){
        .left = window.left,
        .top = window.top,
        .right = window.left + window.width - 1,
        .bottom = window.top + window.height - 1,
        .style = nc_get(machine, NC_VAR_D_STATE),
        .cursor_was_enabled = firmware->cursor.enabled,
    };
    firmware->cursor.enabled = false;
    nc_window_hide_cursor(machine);
    nc_window_define(machine, 0, 0, UINT8_MAX, UINT8_MAX);
    nc_set(machine, FS_TOPLEFTFILE, 0);
    nc_set(machine, FS_CURFILE, 0);

    Listing list;
    list_files(machine, &list);
    fill_workspace(machine, &list);
    publish(machine, &list);
    draw_screen(machine, &list);
}

static int destination(const Listing *list, uint16_t token) {
    int row = list->current / list->columns;
    switch (token) {
    case NC_TOKEN_LEFT:
        return list->current - 1;
    case NC_TOKEN_RIGHT:
        return list->current + 1;
    case NC_TOKEN_UP:
        return list->current - (row > 0 ? list->columns : 0);
    case NC_TOKEN_DOWN:
        return list->current + (row < (list->count - 1) / list->columns ? list->columns : 0);
    case NC_TOKEN_CONTROL_UP:
        return 0;
    case NC_TOKEN_CONTROL_DOWN:
        return list->count - 1;
    default:
        return list->current;
    }
}

static void follow_key(Machine *machine, Listing *list, uint16_t token) {
    int old_top = list->top;
    int old_current = list->current;
    move_bar(list, destination(list, token));
    publish(machine, list);
    if (list->top != old_top) {
        draw_screen(machine, list);
    } else if (list->current != old_current) {
        draw_file(machine, list, old_current);
        draw_file(machine, list, list->current);
    }
}

static void end(Machine *machine, const NcFile *chosen) {
    NcFirmware *firmware = nc_firmware(machine);
    const NcSelector *caller = &firmware->files.selector;
    nc_window_clear(machine);
    nc_window_define(machine, caller->left, caller->top, caller->right, caller->bottom);
    nc_set(machine, NC_VAR_D_STATE, caller->style);
    firmware->cursor.enabled = caller->cursor_was_enabled;
    nc_window_show_cursor(machine);

    nc_set_flag(machine, Z80_FLAG_C, chosen != NULL);
    if (chosen) {
        nc_describe_in_findinfobuf(machine, chosen);
        nc_cpu(machine)->hl = NC_VAR_D_FINDINFOBUF;
    }
}

bool nc_select_until_done(Machine *machine) {
    uint16_t token;
    while (nc_keys_await(machine, &token)) {
        Listing list;
        list_files(machine, &list);
        if (token == NC_TOKEN_STOP || (token == NC_TOKEN_RETURN && list.count > 0)) {
            end(machine, token == NC_TOKEN_STOP ? NULL : list.files[list.current]);
            return true;
        }
        follow_key(machine, &list, token);
    }
    return false;
}

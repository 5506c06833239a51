// The listings of SDCC's assembler: a .lst, or the .rst that the linker makes from it.
//
// An assembly module gives lines of its own source. A compiled module gives lines of C, from the
// compiler's comments, unless a .cdb has already described it.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/sdas_origin.h"
#include "debug/symbols/readers/sdas_place.h"
#include "debug/symbols/text_file.h"

enum { LINES_SNIFFED = 8, PAGE_HEADING_LINES = 4, COMPILER_BANNER_ROWS = 4 };

static const char banner[] = "ASxxxx Assembler";

typedef struct Listing {
    Builder *builder;
    SdasRow *rows;
    size_t count, capacity;
    bool is_relocated;
    bool shows_relocation; // Every byte that the linker changes is marked, or has been changed.
    bool is_compiled;
    bool has_cdb;
    NameTable labels;
    LineFact c_line; // The run of C being gathered.
} Listing;

static bool starts_with(const char *line, const char *text) {
    return strncmp(line + (*line == '\f'), text, strlen(text)) == 0;
}

// With no page headings, a listing is told by two rows whose numbers follow on.
static bool recognises(const char *text) {
    const char *line = text;
    uint32_t previous = 0;
    for (unsigned i = 0; line && i < LINES_SNIFFED; i++, line = strchr(line, '\n')) {
        line += *line == '\n';
        SdasRow row;
        if (starts_with(line, banner))
            return true;
        if (!sdas_parse_row(line, &row) || row.number == 0)
            continue;
        if (previous > 0 && row.number == previous + 1)
            return true;
        previous = row.number;
    }
    return false;
}

static bool parse_rows(Listing *listing, char *text) {
    uint32_t number = 1;
    uint32_t heading_end = 0;
    bool can_continue = false;
    for (const char *line; (line = text_file_next_line(&text)); number++) {
        SdasRow row;
        if (starts_with(line, "Decimal [") || starts_with(line, "Octal [")) {
            builder_warn(listing->builder, number, "is not in hexadecimal; assemble with -x");
            return false;
        }
        if (starts_with(line, "Symbol Table"))
            break;
        if (starts_with(line, banner)) {
            heading_end = number + PAGE_HEADING_LINES;
        } else if (sdas_parse_row(line, &row)) {
            can_continue = row.number ? row.byte_count > 0 : can_continue;
            if (!builder_reserve(listing->builder, &listing->rows, &listing->capacity,
                                 listing->count + 1, sizeof row))
                return false;
            row.listed_at = number;
            listing->shows_relocation |= row.has_marks;
            if (row.byte_count == 0 || row.number || can_continue)
                listing->rows[listing->count++] = row;
        } else if (number >= heading_end && line[strspn(line, " \t\f")]) {
            can_continue = false;
            builder_warn(listing->builder, number,
                         "skipped \"%.60s\", which is not a row of an sdas listing",
                         line + strspn(line, " "));
        }
    }
    return listing->count > 0;
}

static bool is_instruction(const SdasRow *row) {
    static const char *const data[] = {"db", "dw", "defb", "defw", "defm"};
    for (size_t i = 0; i < COUNT_OF(data); i++)
        if (word_is(row->operation, data[i]))
            return false;
    return row->operation.length > 0 && *row->operation.text != '.';
}

// Without marks, only text and an instruction's first byte are known to survive linking.
static bool may_change(const Listing *listing, const SdasRow *row, size_t offset) {
    return !listing->shows_relocation && !(is_instruction(row) && offset == 0) &&
           strncasecmp(row->operation.text, ".asci", strlen(".asci")) != 0;
}

static void add_bytes(const Listing *listing, size_t index) {
    const SdasRow *row = &listing->rows[index];
    uint8_t bytes[SDAS_ROW_BYTES];
    bool unrelocated[SDAS_ROW_BYTES];
    for (size_t i = 0; i < row->byte_count; i++) {
        bytes[i] = row->bytes[i];
        unrelocated[i] = !listing->is_relocated && (row->marked[i] || may_change(listing, row, i));
    }
    LineKind kind = is_instruction(row) ? LINE_CODE : LINE_DATA;
    builder_add_line(listing->builder, &(LineFact){
                                           .file = row->file,
                                           .line = row->line,
                                           .kind = kind,
                                           .location = sdld_location(row->address),
                                           .size = row->size,
                                           .bytes = bytes,
                                           .byte_count = row->byte_count,
                                           .listed_at = row->listed_at,
                                           .unrelocated = unrelocated,
                                       });
}

// A macro that makes data, or nothing, is no place for a breakpoint.
static bool leads_to_code(const Listing *listing, size_t index) {
    const SdasRow *call = &listing->rows[index];
    const SdasRow *end = listing->rows + listing->count;
    const SdasRow *row = call + 1;
    while (row < end && row->size == 0)
        row++;
    return row < end && row->address == call->address && is_instruction(row);
}

static void add_labels(Listing *listing, const SdasRow *row) {
    const char *rest = row->text;
    Word name;
    for (bool is_global; sdas_next_label(&rest, &name, &is_global);) {
        uint32_t *slot = name_table_at(&listing->labels, name.text, name.length);
        if (slot)
            *slot = 0;
        else
            builder_out_of_memory(listing->builder);
        // Labels such as 00101$ recur in every routine, and no debugger can spell them.
        if (!row->has_address || isdigit((uint8_t)*name.text) || listing->has_cdb)
            continue;
        Role role = sdld_label_role(row->area);
        if (listing->is_compiled && name.length > 1 && name.text[0] == '_' && name.text[1] != '_') {
            name = (Word){name.text + 1, name.length - 1};
            bool is_function = row - listing->rows >= 2 && starts_with(row[-2].text, "; Function ");
            role = is_function ? ROLE_ROUTINE : role;
        }
        sdld_add_symbol(listing->builder, name, role, row->address);
    }
}

// An equate of a label or of `.` is listed as an offset, unless it is a difference of two.
static void add_equate(const Listing *listing, const SdasRow *row) {
    const char *rest = row->operands;
    if (*rest == '=')
        rest += strspn(rest, "=:");
    else if (!word_is(sdas_next_name(&rest), ".equ"))
        return;
    int places = 0;
    for (int sign = 1; *rest && *rest != ';'; rest += *rest && *rest != ';') {
        Word name = sdas_next_name(&rest);
        if (word_is(name, ".") || name_table_get(&listing->labels, name.text, name.length) == 0)
            places += sign;
        if (*rest == '+' || *rest == '-')
            sign = *rest == '+' ? 1 : -1;
    }
    if (places == 0 && !word_is(row->operation, "."))
        sdld_add_symbol(listing->builder, row->operation, ROLE_CONSTANT, (uint16_t)row->value);
}

// `;shop.c:29: print(row);`
static bool parse_c_comment(const char *text, Word *file, uint32_t *line) {
    if (*text++ != ';' || isspace((uint8_t)*text))
        return false;
    for (const char *colon = text; (colon = strchr(colon, ':')); colon++) {
        size_t digits = strspn(colon + 1, "0123456789");
        if (colon > text && digits > 0 && colon[digits + 1] == ':') {
            *file = (Word){text, (size_t)(colon - text)};
            *line = (uint32_t)strtoul(colon + 1, NULL, 10);
            return *line > 0;
        }
    }
    return false;
}

static void end_c_line(Listing *listing) {
    if (listing->c_line.size > 0)
        builder_add_line(listing->builder, &listing->c_line);
    listing->c_line = (LineFact){.kind = LINE_CODE};
}

static void follow_c_lines(Listing *listing, const SdasRow *row) {
    LineFact *run = &listing->c_line;
    Word file;
    uint32_t line;
    if (parse_c_comment(row->text, &file, &line)) {
        end_c_line(listing);
        run->file = builder_add_file(listing->builder, file.text, file.length, NO_INDEX);
        run->line = line;
    } else if (word_is(row->operation, ".area")) {
        end_c_line(listing);
    } else if (run->line > 0 && row->has_address && row->size > 0) {
        if (!is_instruction(row)) {
            // A switch's table of addresses lies within its line, and strings follow the last.
            LineFact resumed = {.file = run->file, .line = run->line, .kind = LINE_CODE};
            end_c_line(listing);
            *run = resumed;
            return;
        }
        if (run->size == 0)
            run->location = sdld_location(row->address);
        run->size += row->size;
    }
}

// Only a .cdb knows a function by its name in C before the listing is read.
static bool is_in_cdb(const Listing *listing) {
    for (size_t i = 0; i < listing->count; i++) {
        const char *rest = listing->rows[i].text;
        if (!starts_with(rest, "; Function "))
            continue;
        rest += strlen("; Function ");
        Word name = word_next(&rest);
        Location location;
        if (!builder_find_symbol(listing->builder, name.text, name.length, &location))
            return false;
    }
    for (size_t i = 0; i < listing->count; i++)
        if (starts_with(listing->rows[i].text + strspn(listing->rows[i].text, " \t"), "C$"))
            return true;
    return false;
}

static void add_rows(Listing *listing) {
    listing->has_cdb = listing->is_compiled && is_in_cdb(listing);
    for (size_t i = 0; i < listing->count; i++) {
        const SdasRow *row = &listing->rows[i];
        if (!row->is_assembled)
            continue;
        add_labels(listing, row);
        if (listing->is_compiled && !listing->has_cdb)
            follow_c_lines(listing, row);
        if (!row->has_address)
            continue;
        if (row->byte_count > 0)
            add_bytes(listing, i);
        else if (row->size > 0 || (row->expands && leads_to_code(listing, i)))
            builder_add_line(listing->builder,
                             &(LineFact){.file = row->file,
                                         .line = row->line,
                                         .kind = row->expands ? LINE_CODE : LINE_SPACE,
                                         .location = sdld_location(row->address),
                                         .size = row->size});
    }
    end_c_line(listing);
    for (size_t i = 0; i < listing->count && !listing->is_compiled; i++)
        if (listing->rows[i].is_assembled && listing->rows[i].has_value)
            add_equate(listing, &listing->rows[i]);
}

// A module's .lst and .rst say the same, so the first that can be placed stands for both.
static void append_module_key(const Listing *listing, Buffer *key) {
    const char *path = builder_reading_path(listing->builder);
    char *real = realpath(path, NULL);
    path = real ? real : path;
    buffer_printf(key, "sdas %.*s", (int)(path_extension(path) - path), path);
    free(real);
}

static bool request_relocated_twin(Builder *builder) {
    Word stem = word_stem(builder_reading_path(builder));
    Buffer name = {0};
    buffer_printf(&name, "%.*s.rst", (int)stem.length, stem.text);
    bool found = builder_request_file(builder, buffer_text(&name), name.size);
    buffer_free(&name);
    return found;
}

static bool place_and_add(Listing *listing) {
    Builder *builder = listing->builder;
    for (size_t i = 0; i < MIN(listing->count, (size_t)COMPILER_BANNER_ROWS); i++)
        listing->is_compiled |= starts_with(listing->rows[i].text, "; File Created by SDCC");
    sdas_trace_origins(builder, listing->rows, listing->count, !listing->is_compiled);
    const SdasRow *unplaced =
        sdas_place_rows(builder, listing->rows, listing->count, listing->is_relocated);
    if (unplaced && request_relocated_twin(builder))
        return false;
    if (unplaced)
        builder_warn(builder, unplaced->listed_at,
                     "cannot tell where area %.*s was linked; keep the .map and the .rel files, "
                     "or link with -u to make a .rst",
                     (int)unplaced->area.length, unplaced->area.text);
    add_rows(listing);
    return true;
}

static void read_listing(Builder *builder, char *text) {
    // The two kinds are alike in form, and the linker always gives its own this extension.
    Listing listing = {.builder = builder,
                       .is_relocated =
                           strcasecmp(path_extension(builder_reading_path(builder)), ".rst") == 0};
    Buffer key = {0};
    append_module_key(&listing, &key);
    Location done = {0};
    if (!builder_find_anchor(builder, buffer_text(&key), key.size, &done) &&
        parse_rows(&listing, text) && place_and_add(&listing))
        builder_set_anchor(builder, buffer_text(&key), key.size, done);
    buffer_free(&key);
    name_table_free(&listing.labels);
    free(listing.rows);
}

const Reader sdas_listing_reader = {
    .title = "sdas listing",
    .extensions = {".lst", ".rst"},
    .recognises = recognises,
    .read = read_listing,
};

#include "debug/symbols/readers/sdas_place.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"

// This module's part of an area.
typedef struct Part {
    Word name;
    bool is_placed;
    uint32_t base;
    uint32_t end;   // The offset after its last row.
    SdasRow *space; // A reservation whose size the next address will give.
} Part;

typedef struct Placer {
    Builder *builder;
    Part *parts;
    size_t count, capacity;
    NameTable indexes;
    NameTable declared; // The names in `.globl` rows.
} Placer;

bool sdas_reserves_space(const SdasRow *row) {
    static const char *const names[] = {".ds", ".blkb", ".blkw", ".rmb", ".rs"};
    for (size_t i = 0; row->byte_count == 0 && i < COUNT_OF(names); i++)
        if (word_is(row->operation, names[i]))
            return true;
    return false;
}

static Part *enter_part(Placer *placer, Word name) {
    uint32_t *index = name_table_at(&placer->indexes, name.text, name.length);
    if (!index || !builder_reserve(placer->builder, &placer->parts, &placer->capacity,
                                   placer->count + 1, sizeof(Part))) {
        builder_out_of_memory(placer->builder);
        return NULL;
    }
    if (*index == NO_INDEX) {
        *index = (uint32_t)placer->count++;
        placer->parts[*index] = (Part){.name = name};
    }
    return &placer->parts[*index];
}

static void declare_globals(Placer *placer, const char *names) {
    for (Word name; (name = sdas_next_name(&names)).length > 0; names += strspn(names, " \t,")) {
        uint32_t *slot = name_table_at(&placer->declared, name.text, name.length);
        if (slot)
            *slot = 0;
        else
            builder_out_of_memory(placer->builder);
    }
}

static bool find_global(Builder *builder, Word name, uint32_t *value) {
    static const size_t widths[] = {SDLD_WIDE_NAME, SDLD_NARROW_NAME};
    bool found = sdld_look_up(builder, LINK_GLOBAL, (Word){0}, name, value);
    for (size_t i = 0; !found && i < COUNT_OF(widths); i++)
        found = name.length >= widths[i] && sdld_look_up(builder, LINK_CUT_GLOBAL, (Word){0},
                                                         (Word){name.text, widths[i]}, value);
    return found;
}

static void place_by_label(const Placer *placer, Part *part, const SdasRow *row) {
    const char *rest = row->text;
    Word name;
    for (bool is_global; !part->is_placed && sdas_next_label(&rest, &name, &is_global);) {
        uint32_t value;
        is_global |= name_table_get(&placer->declared, name.text, name.length) != NO_INDEX;
        if (is_global && find_global(placer->builder, name, &value)) {
            part->is_placed = true;
            part->base = value - row->address;
        }
    }
}

// For a part with no global: by the object files, or because it is the whole of its area.
static void place_by_area(Builder *builder, Part *part) {
    Word module = word_stem(builder_reading_path(builder));
    uint32_t size;
    part->is_placed =
        sdld_look_up(builder, LINK_MODULE_START, module, part->name, &part->base) ||
        (sdld_look_up(builder, LINK_AREA_SIZE, (Word){0}, part->name, &size) && size == part->end &&
         sdld_look_up(builder, LINK_AREA_START, (Word){0}, part->name, &part->base));
}

// An area's last reservation has only its operand to give its size. 0 if that is an expression.
static uint32_t stated_size(const SdasRow *rows, const SdasRow *row) {
    const char *rest = row->operands;
    Word operand = sdas_next_name(&rest);
    rest += strspn(rest, " \t");
    uint32_t size = 0;
    if (*rest && *rest != ';')
        return 0;
    if (number_scan(operand.text, &size) == 0) {
        const SdasRow *equate = row;
        while (equate > rows && !(equate->has_value && equate->operation.length == operand.length &&
                                  !memcmp(equate->operation.text, operand.text, operand.length)))
            equate--;
        size = equate->has_value ? equate->value : 0;
    }
    return word_is(row->operation, ".blkw") ? 2 * size : size;
}

static void close_space(const SdasRow *rows, Part *part, const SdasRow *next) {
    SdasRow *space = part->space;
    if (!space)
        return;
    bool follows = next && !word_is(next->operation, ".org") && next->address >= space->address;
    space->size = follows ? next->address - space->address : stated_size(rows, space);
    part->end = space->address + space->size;
    part->space = NULL;
}

static bool is_absolute(const char *options) {
    options += strspn(options, " \t");
    for (Word option; *options == '(' || *options == ','; options += strspn(options, " \t")) {
        options++;
        option = sdas_next_name(&options);
        if (word_is(option, "ABS"))
            return true;
    }
    return false;
}

static void measure_parts(Placer *placer, SdasRow *rows, size_t count, bool is_relocated) {
    Part *part = enter_part(placer, (Word){"_CODE", strlen("_CODE")});
    for (size_t i = 0; part && i < count; i++) {
        SdasRow *row = &rows[i];
        row->area = part->name;
        if (row->is_assembled && word_is(row->operation, ".area")) {
            const char *rest = row->operands;
            part = enter_part(placer, sdas_next_name(&rest));
            if (part && is_absolute(rest))
                part->is_placed = true;
        } else if (row->is_assembled && word_is(row->operation, ".globl")) {
            declare_globals(placer, row->operands);
        }
        // The linker leaves the address of a macro's call as it was.
        if (!part || !row->has_address || (is_relocated && row->expands))
            continue;
        close_space(rows, part, row);
        row->size = row->byte_count;
        for (size_t more = i + 1; more < count && rows[more].number == 0; more++)
            row->size += rows[more].byte_count;
        part->end = row->address + row->size;
        part->space = sdas_reserves_space(row) ? row : NULL;
        part->is_placed |= is_relocated;
        place_by_label(placer, part, row);
    }
    for (size_t i = 0; part && i < placer->count; i++) {
        close_space(rows, &placer->parts[i], NULL);
        if (!placer->parts[i].is_placed)
            place_by_area(placer->builder, &placer->parts[i]);
    }
}

const SdasRow *sdas_place_rows(Builder *builder, SdasRow *rows, size_t count, bool is_relocated) {
    Placer placer = {.builder = builder};
    measure_parts(&placer, rows, count, is_relocated);
    const SdasRow *unplaced = NULL;
    const SdasRow *next = NULL;
    for (size_t i = count; i-- > 0;) {
        SdasRow *row = &rows[i];
        if (!row->has_address)
            continue;
        uint32_t index = name_table_get(&placer.indexes, row->area.text, row->area.length);
        if (is_relocated && row->expands) {
            row->has_address = next && next->area.text == row->area.text;
            row->address = next ? next->address : 0;
        } else if (index < placer.count && placer.parts[index].is_placed) {
            row->address += placer.parts[index].base;
            next = row;
        } else {
            row->has_address = false;
            unplaced = row->size > 0 ? row : unplaced;
        }
    }
    free(placer.parts);
    name_table_free(&placer.indexes);
    name_table_free(&placer.declared);
    return unplaced;
}

#include "debug/symbols/readers/sjasmplus_macros.h"

#include <ctype.h>
#include <stdlib.h>

static const char loop_starts[] = "dup rept while ";
static const char loop_ends[] = "edup endr endw ";

void macros_free(Macros *macros) {
    name_table_free(&macros->first_rows);
    free(macros->rows);
}

static void append_row(Macros *macros, BodyRow row) {
    if (builder_reserve(macros->builder, &macros->rows, &macros->row_capacity,
                        macros->row_count + 1, sizeof row))
        macros->rows[macros->row_count++] = row;
}

void macros_begin_definition(Macros *macros, Word name) {
    uint32_t *first = name_table_at(&macros->first_rows, name.text, name.length);
    if (first)
        *first = (uint32_t)macros->row_count;
    else
        builder_out_of_memory(macros->builder);
    macros->is_defining = true;
}

void macros_add_row(Macros *macros, const Statement *statement, uint32_t file, uint32_t line) {
    Word word = statement->mnemonic;
    bool repeats = word.length > 1 && word.text[0] == '.' && isdigit((uint8_t)word.text[1]);
    if (repeats)
        word = statement_parse(statement->operands, false).mnemonic;
    append_row(macros, (BodyRow){file, line, word, repeats, false});
}

void macros_end_definition(Macros *macros) {
    append_row(macros, (BodyRow){.mnemonic = {"", 0}, .ends_macro = true});
    macros->is_defining = false;
}

bool macros_call(Macros *macros, Word name) {
    uint32_t first = name_table_get(&macros->first_rows, name.text, name.length);
    if (first != NO_INDEX && macros->depth < MAX_MACRO_DEPTH)
        macros->next_rows[macros->depth++] = first;
    return first != NO_INDEX;
}

static bool in_body(const Macros *macros, size_t row) {
    return row < macros->row_count && !macros->rows[row].ends_macro;
}

static bool has_mnemonic(const Macros *macros, size_t row, Word word) {
    return in_body(macros, row) && words_equal(macros->rows[row].mnemonic, word);
}

// The first row of the loop that `end` closes.
static size_t loop_body(const Macros *macros, size_t end) {
    int depth = 0;
    for (size_t row = end; in_body(macros, row); row--) {
        depth += word_is_one_of(macros->rows[row].mnemonic, loop_ends);
        depth -= word_is_one_of(macros->rows[row].mnemonic, loop_starts);
        if (depth == 0)
            return row + 1;
    }
    return end;
}

const BodyRow *macros_follow(Macros *macros, Word mnemonic) {
    for (; macros->depth > 0; macros->depth--) {
        size_t *next = &macros->next_rows[macros->depth - 1];
        size_t row = *next;
        if (!has_mnemonic(macros, row, mnemonic)) {
            if (has_mnemonic(macros, row - 1, mnemonic) && macros->rows[row - 1].repeats)
                row--;
            else if (in_body(macros, row) && word_is_one_of(macros->rows[row].mnemonic, loop_ends))
                row = loop_body(macros, row);
        }
        if (!in_body(macros, row))
            continue;
        // Rows may be left out of the listing. If none fits, the mnemonic is a macro's argument.
        size_t match = row;
        while (in_body(macros, match) && !has_mnemonic(macros, match, mnemonic))
            match++;
        row = in_body(macros, match) ? match : row;
        *next = row + 1;
        return &macros->rows[row];
    }
    return NULL;
}

#include "debug/symbols/readers/pasmo_trace_match.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct Frame {
    uint32_t opener;
    uint32_t resume;
    uint32_t rounds; // How many more a REPT has.
} Frame;

typedef struct Walk {
    Builder *builder;
    const PasmoSource *source;
    uint32_t at;
    Frame *frames;
    size_t depth, capacity;
    NameTable defined; // The statement of each macro that the trace has defined.
} Walk;

// pasmo drops each $ from a name, and with --nocase makes it upper case.
static bool same_name(Word written, Word traced) {
    size_t matched = 0;
    for (size_t i = 0; i < written.length; i++)
        if (written.text[i] != '$' &&
            (matched == traced.length ||
             toupper((uint8_t)written.text[i]) != toupper((uint8_t)traced.text[matched++])))
            return false;
    return matched == traced.length;
}

static bool registers_agree(const char *written, const char *traced) {
    for (Word word; (word = word_take_operand(&written)).length > 0;) {
        // In &C or %1, the letters are digits.
        if (!word_is_register_or_condition(word) || word.text[-1] == '&')
            continue;
        Word other;
        do
            other = word_take_operand(&traced);
        while (other.length > 0 && !word_equals(word, other));
        if (other.length == 0)
            return false;
    }
    return true;
}

static bool makes_bytes(const PasmoStatement *statement, const PasmoEvent *event) {
    static const char *const spellings[] = {" defb db defm ", " defw dw ", " defs ds "};
    if (statement->is_parameter)
        return true;
    if (word_equals(statement->word, event->word) && word_is_mnemonic(event->word))
        return registers_agree(statement->operands, event->operands);
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (word_in(event->word, spellings[i]))
            return word_in(statement->word, spellings[i]);
    return false;
}

static bool is_passive(const PasmoStatement *statement) {
    return statement->kind == PASMO_OTHER || statement->kind == PASMO_EQU;
}

static const PasmoStatement *next_active(Walk *walk) {
    const PasmoSource *source = walk->source;
    while (walk->at < source->count && is_passive(&source->statements[walk->at]))
        walk->at++;
    return walk->at < source->count ? &source->statements[walk->at] : NULL;
}

// The trace does not mark a loop's rounds: any event but its ENDM starts the next.
static const PasmoStatement *next_for(Walk *walk, const PasmoEvent *event) {
    const PasmoStatement *statement = next_active(walk);
    if (!statement || statement->kind != PASMO_ENDM || event->kind == PASMO_ENDM || !walk->depth)
        return statement;
    Frame *frame = &walk->frames[walk->depth - 1];
    if (frame->rounds == 0)
        return statement;
    frame->rounds--;
    walk->at = frame->opener + 1;
    return next_active(walk);
}

static bool enter(Walk *walk, Frame frame) {
    if (!builder_reserve(walk->builder, &walk->frames, &walk->capacity, walk->depth + 1,
                         sizeof frame))
        return false;
    walk->frames[walk->depth++] = frame;
    walk->at = frame.opener + 1;
    return true;
}

static bool expand(Walk *walk, const PasmoStatement *statement, Word name) {
    uint32_t macro = name_table_get(&walk->defined, name.text, name.length);
    if (macro == NO_INDEX) // Its definition went by while the place was lost.
        macro = name_table_get(&walk->source->macros, name.text, name.length);
    return statement->kind == PASMO_BYTES && macro < walk->source->count &&
           (statement->is_parameter || same_name(statement->word, name)) &&
           enter(walk, (Frame){macro, walk->at, 0});
}

static bool define(Walk *walk, const PasmoStatement *statement, Word name) {
    uint32_t *slot = name_table_at(&walk->defined, name.text, name.length);
    if (!slot) {
        builder_out_of_memory(walk->builder);
        return false;
    }
    *slot = walk->at - 1;
    walk->at = statement->end + 1;
    return statement->is_in_block || same_name(statement->label, name);
}

// Moves past a statement of the event's own kind.
static bool follow(Walk *walk, const PasmoStatement *statement, const PasmoEvent *event) {
    switch (event->kind) {
    case PASMO_BYTES:
        return makes_bytes(statement, event);
    case PASMO_IF:
    case PASMO_ELSE:
        if (!event->value)
            walk->at = statement->end;
        return true;
    case PASMO_MACRO:
        return statement->end != NO_INDEX && define(walk, statement, event->word);
    case PASMO_REPT:
    case PASMO_IRP:
        if (statement->end == NO_INDEX)
            return false;
        if (event->kind == PASMO_REPT && event->value == 0) {
            walk->at = statement->end + 1;
            return true;
        }
        return enter(walk, (Frame){walk->at - 1, statement->end + 1,
                                   event->kind == PASMO_REPT ? event->value - 1 : UINT32_MAX});
    case PASMO_ENDM:
    case PASMO_EXITM:
        if (walk->depth == 0)
            return false;
        walk->at = walk->frames[--walk->depth].resume;
        return true;
    case PASMO_END:
        walk->at = (uint32_t)walk->source->count;
        return true;
    default:
        return true;
    }
}

// The statement that made the event, or NO_INDEX with the walk left at the one that did not.
static uint32_t match_event(Walk *walk, const PasmoEvent *event) {
    const PasmoStatement *statement = next_for(walk, event);
    if (!statement)
        return NO_INDEX;
    uint32_t index = walk->at++;
    if (event->kind == PASMO_EXPAND
            ? expand(walk, statement, event->word)
            : statement->kind == event->kind && follow(walk, statement, event))
        return index;
    walk->at = index;
    return NO_INDEX;
}

static bool reach_label(Walk *walk, Word name) {
    for (uint32_t at = walk->at; at < walk->source->count; at++) {
        const PasmoStatement *statement = &walk->source->statements[at];
        if (same_name(statement->label, name)) {
            walk->at = at;
            return true;
        }
        if (is_passive(statement))
            continue;
        // A parameter that stands alone may turn out to be a label.
        const char *operands = statement->operands;
        if (statement->is_parameter && statement->label.length == 0 &&
            word_take_operand(&operands).length == 0)
            walk->at = at + 1;
        break;
    }
    return false;
}

static bool find_place(Walk *walk, Word label) {
    uint32_t index = name_table_get(&walk->source->labels, label.text, label.length);
    if (index >= walk->source->count || walk->source->statements[index].is_in_block)
        return false;
    walk->at = index;
    walk->depth = 0;
    return true;
}

static void note_loss(PasmoMatch *match, const Walk *walk, size_t event) {
    if (match->losses++ == 0) {
        match->event = (uint32_t)event;
        match->expected = (uint32_t)MIN(walk->at, walk->source->count);
    }
}

static void forget(uint32_t *statement_of, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        statement_of[i] = NO_INDEX;
}

PasmoMatch pasmo_match(Builder *builder, const PasmoTrace *trace, const PasmoSource *source,
                       uint32_t *statement_of) {
    Walk walk = {.builder = builder, .source = source};
    PasmoMatch match = {0};
    size_t confirmed = 0;
    bool is_lost = false;
    forget(statement_of, 0, trace->count);
    for (size_t i = 0; i < trace->count; i++) {
        const PasmoEvent *event = &trace->events[i];
        bool is_label = event->kind == PASMO_LABEL || event->kind == PASMO_LOCAL_LABEL;
        if (event->kind == PASMO_EQU)
            continue;
        if (!is_lost) {
            if (is_label && reach_label(&walk, event->word))
                confirmed = i;
            else if (is_label) // In a block, an argument may have made the name.
                is_lost = walk.depth == 0;
            else
                is_lost = (statement_of[i] = match_event(&walk, event)) == NO_INDEX;
            if (is_lost) {
                note_loss(&match, &walk, i);
                forget(statement_of, confirmed, i);
            }
        }
        if (is_lost && is_label && find_place(&walk, event->word)) {
            is_lost = false;
            confirmed = i;
        }
    }
    if (!is_lost && next_active(&walk)) {
        note_loss(&match, &walk, trace->count);
        forget(statement_of, confirmed, trace->count);
    }
    for (size_t i = 0; i < trace->count; i++)
        match.matched += statement_of[i] != NO_INDEX;
    free(walk.frames);
    name_table_free(&walk.defined);
    return match;
}

// What pasmo -d prints. It names neither the source nor its lines, so both are worked out.
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/pasmo_trace_match.h"

enum { MAX_NEIGHBOURS_TRIED = 256 };

static const char *const source_extensions[] = {".asm", ".z80", ".s",   ".a80",
                                                ".mac", ".src", ".zsm", ".pasmo"};

typedef struct Candidate {
    Buffer name;
    PasmoSource source;
    uint32_t *statement_of;
    PasmoMatch match;
} Candidate;

typedef struct Search {
    Builder *builder;
    const PasmoTrace *trace;
    Candidate best; // It has no `statement_of` until a source is found.
} Search;

static void candidate_free(Candidate *candidate) {
    pasmo_source_free(&candidate->source);
    buffer_free(&candidate->name);
    free(candidate->statement_of);
}

static bool is_settled(const Search *search) {
    return search->best.statement_of && search->best.match.losses == 0;
}

static void try_source(Search *search, Word stem, const char *extension, bool must_be_exact) {
    Candidate candidate = {0};
    buffer_append(&candidate.name, stem.text, stem.length);
    buffer_append_text(&candidate.name, extension);
    if (pasmo_source_load(search->builder, buffer_text(&candidate.name), &candidate.source)) {
        candidate.statement_of = calloc(search->trace->count + 1, sizeof(uint32_t));
        if (!candidate.statement_of)
            builder_out_of_memory(search->builder);
    }
    if (candidate.statement_of) {
        candidate.match =
            pasmo_match(search->builder, search->trace, &candidate.source, candidate.statement_of);
        bool is_better =
            !search->best.statement_of || candidate.match.matched > search->best.match.matched;
        if (candidate.match.losses == 0 || (is_better && !must_be_exact)) {
            candidate_free(&search->best);
            search->best = candidate;
            return;
        }
    }
    candidate_free(&candidate);
}

static void try_stem_of(Search *search, const char *path) {
    const char *name = path_base_name(path);
    Word stem = {name, (size_t)(path_extension(path) - name)};
    for (size_t i = 0; i < COUNT_OF(source_extensions) && !is_settled(search); i++)
        try_source(search, stem, source_extensions[i], false);
}

static int is_source(const struct dirent *entry) {
    for (size_t i = 0; i < COUNT_OF(source_extensions); i++)
        if (strcasecmp(path_extension(entry->d_name), source_extensions[i]) == 0)
            return true;
    return false;
}

static void try_neighbours(Search *search) {
    Buffer folder = {0};
    path_append_folder(&folder, builder_reading_path(search->builder));
    struct dirent **entries = NULL;
    int count = scandir(buffer_text(&folder), &entries, is_source, alphasort);
    for (int i = 0; i < count; i++) {
        if (i < MAX_NEIGHBOURS_TRIED && !is_settled(search))
            try_source(search, (Word){entries[i]->d_name, strlen(entries[i]->d_name)}, "", true);
        free(entries[i]);
    }
    free((void *)entries);
    buffer_free(&folder);
}

// A source with another name must match in full, whereas one with the stem may have been edited.
static void find_source(Search *search) {
    const char *image = builder_image_path(search->builder);
    try_stem_of(search, builder_reading_path(search->builder));
    if (image && !search->best.statement_of)
        try_stem_of(search, image);
    if (!search->best.statement_of || (!is_settled(search) && search->best.match.matched == 0))
        try_neighbours(search);
    if (!search->best.statement_of)
        try_source(search, (Word){"main", strlen("main")}, ".asm", true);
}

static void warn_about_match(const Search *search) {
    const PasmoSource *source = &search->best.source;
    const PasmoMatch *match = &search->best.match;
    if (!search->best.statement_of) {
        builder_warn(search->builder, 0,
                     "cannot find its source; give the trace the source's stem, and give the "
                     "source's folder with --source-dir");
        return;
    }
    if (match->losses == 0)
        return;
    if (source->missing.length > 0)
        builder_warn(search->builder, 0,
                     "cannot find its source %.*s; give its folder with --source-dir",
                     (int)source->missing.length, source->missing.text);
    Buffer place = {0};
    bool has_ended = match->expected == source->count;
    const PasmoStatement *statement = has_ended ? NULL : &source->statements[match->expected];
    Word name = source->files[statement ? statement->file : 0].name;
    buffer_printf(&place, "%s%.*s", statement ? "" : "the end of ", (int)name.length, name.text);
    if (statement)
        buffer_printf(&place, ":%u", (unsigned)statement->line);
    if (match->event == search->trace->count)
        builder_warn(search->builder, 0,
                     "is cut short or stale: it ends before %s, so the code after its last label "
                     "has no lines; build it again",
                     buffer_text(&place));
    else
        builder_warn(search->builder, search->trace->events[match->event].listed_at,
                     "is stale: it does not match %s, so the code between the labels around %s "
                     "has no lines; build it again",
                     buffer_text(&place), match->losses > 1 ? "this and later places" : "it");
    buffer_free(&place);
}

static void add_files(Builder *builder, PasmoSource *source) {
    for (PasmoFile *file = source->files; file && file < source->files + source->file_count; file++)
        file->number = builder_add_file(
            builder, file->name.text, file->name.length,
            file->included_by == NO_INDEX ? NO_INDEX : source->files[file->included_by].number);
}

static LineFact locate(const Search *search, size_t event, LineFact fact) {
    const Candidate *best = &search->best;
    fact.file = NO_INDEX;
    if (best->statement_of && best->statement_of[event] != NO_INDEX) {
        const PasmoStatement *statement = &best->source.statements[best->statement_of[event]];
        fact.file = best->source.files[statement->file].number;
        fact.line = statement->line;
    }
    return fact;
}

// `since` is the first event after the bytes before these. Macros called since then lead here.
static void add_bytes(const Search *search, size_t since, size_t index) {
    const PasmoTrace *trace = search->trace;
    const PasmoEvent *event = &trace->events[index];
    LineFact fact = {.kind = LINE_DATA,
                     .location = {event->address, PAGE_NOT_GIVEN},
                     .size = event->value,
                     .listed_at = event->listed_at};
    if (event->kind == PASMO_BYTES) {
        if (trace->writer[event->address] != index)
            return;
        if (word_in(event->word, " defs "))
            fact.kind = LINE_SPACE;
        else if (!word_in(event->word, " defb defw "))
            fact.kind = LINE_CODE;
        fact.bytes = trace->image + event->address;
        if (fact.kind != LINE_SPACE)
            fact.byte_count = MIN(fact.size, (uint32_t)ADDRESS_SPACE - event->address);
    }
    fact = locate(search, index, fact);
    builder_add_line(search->builder, &fact);
    unsigned ended = 0;
    for (size_t i = index; fact.kind == LINE_CODE && i-- > since;) {
        const PasmoEvent *earlier = &trace->events[i];
        bool opens = earlier->kind == PASMO_EXPAND || earlier->kind == PASMO_IRP ||
                     (earlier->kind == PASMO_REPT && earlier->value > 0);
        ended += earlier->kind == PASMO_ENDM || earlier->kind == PASMO_EXITM;
        if (opens && ended > 0) {
            ended--;
        } else if (earlier->kind == PASMO_EXPAND) {
            LineFact call = locate(search, i, (LineFact){.location = fact.location});
            builder_add_line(search->builder, &call);
        }
    }
}

static bool is_equ_here(const PasmoSource *source, Word name) {
    uint32_t index = name_table_get(&source->labels, name.text, name.length);
    if (index >= source->count)
        return false;
    const char *at = source->statements[index].operands;
    return word_in(word_take_operand(&at), " $ ") && word_take_operand(&at).length == 0;
}

static void add_symbol(const Search *search, const PasmoEvent *event) {
    SymbolFact fact = {event->word.text,
                       event->word.length,
                       event->kind == PASMO_LOCAL_LABEL ? ROLE_LOCAL_LABEL : ROLE_LABEL,
                       {event->address, PAGE_NOT_GIVEN},
                       0};
    if (event->kind == PASMO_EQU) {
        fact.location.address = (uint16_t)event->value;
        if (!is_equ_here(&search->best.source, event->word))
            fact.role = ROLE_CONSTANT;
    }
    builder_add_symbol(search->builder, &fact);
}

static void read_trace(Builder *builder, char *text) {
    PasmoTrace *trace = calloc(1, sizeof *trace);
    if (!trace) {
        builder_out_of_memory(builder);
        return;
    }
    pasmo_trace_parse(builder, text, trace);
    Search search = {.builder = builder, .trace = trace};
    find_source(&search);
    warn_about_match(&search);
    add_files(builder, &search.best.source);
    for (size_t i = 0, since = 0; i < trace->count; i++) {
        const PasmoEvent *event = &trace->events[i];
        if (event->kind == PASMO_LABEL || event->kind == PASMO_LOCAL_LABEL ||
            event->kind == PASMO_EQU) {
            add_symbol(&search, event);
        } else if ((event->kind == PASMO_BYTES || event->kind == PASMO_INCBIN) && event->value) {
            add_bytes(&search, since, i);
            since = i + 1;
        }
    }
    candidate_free(&search.best);
    free(trace->events);
    free(trace);
}

const Reader pasmo_trace_reader = {
    .title = "pasmo trace",
    .extensions = {".lst", ".lis", ".trace"},
    .recognises = pasmo_trace_recognises,
    .read = read_trace,
};

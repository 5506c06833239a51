// Honouring a program's assertions and logpoints as it runs.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "debug/target/state.h"

static char **find_exception(const Annotations *annotations, const char *group) {
    for (size_t i = 0; group && i < annotations->exceptions.count; i++)
        if (strcasecmp(annotations->exceptions.items[i], group) == 0)
            return &annotations->exceptions.items[i];
    return NULL;
}

static void forget_exceptions(Annotations *annotations) {
    while (annotations->exceptions.count > 0)
        free(annotations->exceptions.items[--annotations->exceptions.count]);
}

static void apply_switches(Target *target) {
    Annotations *annotations = &target->annotations;
    for (size_t i = 0; i < annotations->table.count; i++) {
        Annotation *annotation = &annotations->table.items[i];
        bool is_exception = find_exception(annotations, annotation->group) != NULL;
        annotation->is_on = annotations->is_off[annotation->kind] == is_exception;
    }
    target->breakpoints.marks_are_stale = true;
}

void annotations_load(Target *target, Buffer *warnings) {
    annotation_table_free(&target->annotations.table);
    annotation_table_read(&target->annotations.table, target, warnings);
    apply_switches(target);
}

void annotations_restart(Target *target) {
    Annotations *annotations = &target->annotations;
    annotations->checked_clock = NEVER;
    for (size_t i = 0; i < annotations->table.site_count; i++)
        annotations->table.sites[i].repeating_since = NEVER;
}

void annotations_free(Target *target) {
    annotation_table_free(&target->annotations.table);
    forget_exceptions(&target->annotations);
    free(target->annotations.exceptions.items);
}

void annotations_mark(Target *target) {
    const AnnotationTable *table = &target->annotations.table;
    for (size_t i = 0; i < table->site_count; i++) {
        const Site *site = &table->sites[i];
        if (table->items[site->annotation].is_on)
            bus_mark(&target->machine->bus, address_offset(site->address), 1 + site->repeat_length,
                     ACCESS_EXECUTE);
    }
}

static void append_line(Buffer *out, Buffer *line) {
    text_append_printable(out, buffer_text(line), line->size);
    buffer_append_byte(out, '\n');
    buffer_free(line);
}

static void log_message(Target *target, const Annotation *annotation, const Site *site) {
    Buffer line = {0};
    if (strcmp(annotation->group, "DEFAULT") != 0)
        buffer_printf(&line, "[%s] ", annotation->group);
    message_append(site->message, target, &line);
    append_line(&target->news.output[CHANNEL_LOG], &line);
}

// A text that is too long is cut between characters.
static void set_stop_text(Stop *stop, const Buffer *text) {
    Buffer clean = {0};
    uint32_t code_point;
    text_append_printable(&clean, buffer_text(text), text->size);
    size_t size = MIN(clean.size, sizeof stop->text - 1);
    while (size < clean.size && !text_decode(buffer_text(&clean) + size, &code_point))
        size--;
    snprintf(stop->text, sizeof stop->text, "%.*s", (int)size, buffer_text(&clean));
    buffer_free(&clean);
}

static bool fails(const Target *target, const Annotation *annotation, const Site *site,
                  Stop *stop) {
    int64_t value = 0;
    Error error;
    bool is_valid =
        !site->condition || expression_evaluate(site->condition, target, &value, &error);
    if (is_valid && value != 0)
        return false;
    Buffer text = {0};
    buffer_printf(&text, "%s:%u: assertion failed: %s", annotation->file->name, annotation->line,
                  site->condition ? annotation->text : "this must not be reached");
    if (is_valid)
        message_append_operands(target, annotation->text, &text);
    else
        buffer_printf(&text, ": %s", error.message);
    *stop = (Stop){.reason = STOP_ASSERTION};
    set_stop_text(stop, &text);
    buffer_free(&text);
    return true;
}

// Follows block instructions, and is true if the site's instruction is about to start.
static bool is_starting(Site *site, Address pc, uint64_t clock) {
    if (address_matches(address_add(site->address, site->repeat_length), pc)) {
        site->repeating_since = NEVER;
        return site->repeat_length == 0;
    }
    if (!address_matches(site->address, pc) || site->repeating_since < clock)
        return false;
    site->repeating_since = clock;
    return true;
}

static bool was_checked_now(const Target *target) {
    return target->annotations.checked_clock == target->machine->cpu->clock &&
           target->annotations.checked_pc == target_pc(target);
}

bool annotations_check(Target *target, Stop *stop) {
    Annotations *annotations = &target->annotations;
    const AnnotationTable *table = &annotations->table;
    const Cpu *cpu = target->machine->cpu;
    if (table->site_count == 0 || cpu->halted)
        return false;
    Address pc = target_pc(target);
    bool is_new = !timeline_is_in_past(&target->timeline) && !was_checked_now(target);
    bool failed = false;
    if (is_new) {
        annotations->checked_clock = cpu->clock;
        annotations->checked_pc = pc;
    }
    for (size_t i = annotation_table_seek(table, cpu->pc - MIN(cpu->pc, MAX_INSTRUCTION_LENGTH));
         i < table->site_count && address_offset(table->sites[i].address) <= cpu->pc; i++) {
        Site *site = &table->sites[i];
        const Annotation *annotation = &table->items[site->annotation];
        if (!annotation->is_on || !is_starting(site, pc, cpu->clock))
            continue;
        if (annotation->kind == ANNOTATION_ASSERTION)
            failed = failed || fails(target, annotation, site, stop);
        else if (is_new)
            log_message(target, annotation, site);
    }
    return failed;
}

bool annotations_check_first(Target *target, Stop *stop) {
    return !timeline_is_in_past(&target->timeline) && !was_checked_now(target) &&
           annotations_check(target, stop);
}

size_t annotations_list(const Target *target, AnnotationKind kind, Buffer *out) {
    const AnnotationTable *table = &target->annotations.table;
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        const Annotation *annotation = &table->items[i];
        if (annotation->kind != kind)
            continue;
        Buffer line = {0};
        buffer_printf(&line, "%-4s%s:%u", annotation->is_on ? "on" : "off", annotation->file->name,
                      annotation->line);
        if (annotation->site_count > 1)
            buffer_printf(&line, " (%zu places)", annotation->site_count);
        if (annotation->group)
            buffer_printf(&line, " [%s]", annotation->group);
        if (*annotation->text)
            buffer_printf(&line, " %s", annotation->text);
        append_line(out, &line);
        count++;
    }
    return count;
}

static bool has_group(const AnnotationTable *table, const char *group) {
    for (size_t i = 0; i < table->count; i++)
        if (table->items[i].group && strcasecmp(table->items[i].group, group) == 0)
            return true;
    return false;
}

static bool switch_group(Annotations *annotations, const char *group, bool is_on, Error *error) {
    TextList *list = &annotations->exceptions;
    char **listed = find_exception(annotations, group);
    bool is_exception = is_on == annotations->is_off[ANNOTATION_LOGPOINT];
    if (!has_group(&annotations->table, group))
        return FAIL(error, "no logpoint is in the group '%.40s'; 'logpoints' lists them", group);
    if (listed && !is_exception) {
        free(*listed);
        *listed = list->items[--list->count];
    } else if (!listed && is_exception) {
        if (!array_reserve(&list->items, &list->capacity, list->count + 1, sizeof(char *)))
            return FAIL_OUT_OF_MEMORY(error);
        list->items[list->count] = strdup(group);
        if (!list->items[list->count])
            return FAIL_OUT_OF_MEMORY(error);
        list->count++;
    }
    return true;
}

bool annotations_switch(Target *target, AnnotationKind kind, const char *group, bool is_on,
                        Error *error) {
    Annotations *annotations = &target->annotations;
    if (group && !switch_group(annotations, group, is_on, error))
        return false;
    if (!group)
        annotations->is_off[kind] = !is_on;
    if (!group && kind == ANNOTATION_LOGPOINT)
        forget_exceptions(annotations);
    apply_switches(target);
    return true;
}

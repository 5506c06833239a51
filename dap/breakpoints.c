// The session's sets of breakpoints, and the requests that replace them.
#include <stdlib.h>
#include <string.h>

#include "dap/breakpoints_entry.h"
#include "dap/places.h"

struct DapBreakpoints {
    Entry *entries;
    int last_id;
};

// The entries that one request replaces.
typedef struct EntrySet {
    EntryKind kind;
    const char *path; // For lines.
} EntrySet;

static const struct {
    const char *place_member;
    const char *stop_reason;
} kinds[] = {
    [ENTRY_LINE] = {NULL, "breakpoint"},
    [ENTRY_FUNCTION] = {"name", "function breakpoint"},
    [ENTRY_INSTRUCTION] = {"instructionReference", "instruction breakpoint"},
    [ENTRY_DATA] = {"dataId", "data breakpoint"},
};

static Entry *first_entry(const DapSession *session) {
    return session->breakpoints ? session->breakpoints->entries : NULL;
}

static void free_entries(Entry *entry) {
    while (entry) {
        Entry *next = entry->next;
        free(entry->place);
        free(entry->condition);
        free(entry->hit_condition);
        free(entry->log_message);
        free(entry->placed);
        cJSON_Delete(entry->outcome);
        free(entry);
        entry = next;
    }
}

static bool copy_text(const char *text, char **copy, Error *error) {
    *copy = strdup(text);
    return *copy || FAIL_OUT_OF_MEMORY(error);
}

static bool copy_member(const cJSON *item, const char *name, DapNeed need, char **copy,
                        Error *error) {
    const char *text = "";
    return dap_get_text(item, name, need, &text, error) && copy_text(text, copy, error);
}

static bool read_entry(const DapRequest *request, EntrySet set, const cJSON *item, Entry *entry) {
    Error *error = request->error;
    entry->kind = set.kind;
    if (!cJSON_IsObject(item))
        return FAIL(error, "it must be an object");
    if (!copy_member(item, "condition", DAP_OPTIONAL, &entry->condition, error) ||
        !copy_member(item, "hitCondition", DAP_OPTIONAL, &entry->hit_condition, error) ||
        !copy_member(item, "logMessage", DAP_OPTIONAL, &entry->log_message, error))
        return false;
    if (set.kind == ENTRY_LINE)
        return dap_get_line(request, item, "line", DAP_REQUIRED, &entry->line) &&
               copy_text(set.path, &entry->place, error);
    if (!copy_member(item, kinds[set.kind].place_member, DAP_REQUIRED, &entry->place, error))
        return false;
    if (set.kind == ENTRY_INSTRUCTION)
        return dap_get_integer(item, "offset", DAP_OPTIONAL, INT32_MIN, INT32_MAX, &entry->offset,
                               error);
    return set.kind != ENTRY_DATA || dap_get_access_type(item, &entry->accesses, error);
}

// The caller frees the list, even on failure.
static bool read_entries(const DapRequest *request, EntrySet set, const cJSON *items,
                         Entry **list) {
    size_t index = 0;
    for (const cJSON *item = items ? items->child : NULL; item; item = item->next, index++) {
        *list = calloc(1, sizeof **list);
        if (!*list)
            return FAIL_OUT_OF_MEMORY(request->error);
        if (!read_entry(request, set, item, *list)) {
            error_prefix(request->error, "breakpoints[%zu]", index);
            return false;
        }
        list = &(*list)->next;
    }
    return true;
}

// A file is told by the client's path, so one that is open under two names has two sets.
static bool is_in_set(const Entry *entry, EntrySet set) {
    return entry->kind == set.kind && (!set.path || strcmp(entry->place, set.path) == 0);
}

static bool make_room(DapSession *session, EntrySet set, size_t count, Error *error) {
    if (!session->breakpoints)
        session->breakpoints = calloc(1, sizeof *session->breakpoints);
    if (!session->breakpoints)
        return FAIL_OUT_OF_MEMORY(error);
    for (const Entry *entry = first_entry(session); entry; entry = entry->next)
        count += !is_in_set(entry, set);
    if (count > MAX_BREAKPOINTS || session->breakpoints->last_id > INT32_MAX - MAX_BREAKPOINTS)
        return FAIL(error, "the limit is %d breakpoints; remove some", MAX_BREAKPOINTS);
    return true;
}

// Moves the set's entries to `*taken`, and returns the end of the list that remains.
static Entry **take_set(Entry **link, EntrySet set, Entry **taken) {
    while (*link) {
        Entry *entry = *link;
        if (is_in_set(entry, set)) {
            *link = entry->next;
            entry->next = NULL;
            *taken = entry;
            taken = &entry->next;
        } else {
            link = &entry->next;
        }
    }
    return link;
}

// A client may name a breakpoint that was moved by either of its lines.
static bool is_unchanged(const Entry *old, const Entry *entry) {
    return (old->line == entry->line ||
            (entry->kind == ENTRY_LINE && old->actual_line == entry->line)) &&
           old->offset == entry->offset && old->accesses == entry->accesses &&
           strcmp(old->place, entry->place) == 0 && strcmp(old->condition, entry->condition) == 0 &&
           strcmp(old->hit_condition, entry->hit_condition) == 0 &&
           strcmp(old->log_message, entry->log_message) == 0;
}

// Puts in place of the entry at `link` the old one that it repeats, if there is one.
static void keep_if_unchanged(Entry **link, Entry **old) {
    Entry *entry = *link;
    while (*old && !is_unchanged(*old, entry))
        old = &(*old)->next;
    Entry *kept = *old;
    if (!kept)
        return;
    *old = kept->next;
    kept->next = entry->next;
    kept->line = entry->line;
    *link = kept;
    entry->next = NULL;
    free_entries(entry);
}

// The monitor's `delete` can take a port breakpoint away.
static bool is_in_place(const DapSession *session, const Entry *entry) {
    return entry->placed_count > 0 && breakpoint_find(session->target, entry->placed[0]);
}

static void add_outcome(DapSession *session, cJSON *parent, const char *name, const Entry *entry) {
    cJSON *copy = cJSON_Duplicate(entry->outcome, true);
    if (!(name ? cJSON_AddItemToObject(parent, name, copy) : cJSON_AddItemToArray(parent, copy))) {
        cJSON_Delete(copy);
        session->out_of_memory = true;
    }
}

static bool replace_set(DapRequest *request, EntrySet set, const cJSON *items) {
    DapSession *session = request->session;
    Entry *wanted = NULL, *old = NULL;
    if (!make_room(session, set, cJSON_GetArraySize(items), request->error) ||
        !read_entries(request, set, items, &wanted)) {
        free_entries(wanted);
        return false;
    }
    Entry **end = take_set(&session->breakpoints->entries, set, &old);
    *end = wanted;
    for (Entry **link = end; *link; link = &(*link)->next)
        keep_if_unchanged(link, &old);
    for (Entry *entry = old; entry; entry = entry->next)
        entry_lift(session, entry);
    free_entries(old);

    cJSON *results = dap_add_array(session, request->body, "breakpoints");
    for (Entry *entry = *end; entry; entry = entry->next) {
        if (entry->id == 0)
            entry->id = ++session->breakpoints->last_id;
        if (!is_in_place(session, entry))
            entry_place(session, entry);
        add_outcome(session, results, NULL, entry);
    }
    return true;
}

// Older clients send bare line numbers.
static bool replace_bare_lines(DapRequest *request, EntrySet set, const cJSON *lines) {
    cJSON *items = cJSON_CreateArray();
    bool ok = items || FAIL_OUT_OF_MEMORY(request->error);
    for (const cJSON *line = lines->child; ok && line; line = line->next) {
        if (!cJSON_IsNumber(line))
            ok = FAIL(request->error, "'lines' must hold only integers");
        else if (!cJSON_AddNumberToObject(dap_add_object(request->session, items, NULL), "line",
                                          line->valuedouble))
            ok = FAIL_OUT_OF_MEMORY(request->error);
    }
    ok = ok && replace_set(request, set, items);
    cJSON_Delete(items);
    return ok;
}

bool dap_set_breakpoints(DapRequest *request) {
    EntrySet set = {.kind = ENTRY_LINE};
    const cJSON *items = NULL, *lines = NULL;
    bool is_known = false;
    size_t file = 0;
    if (!dap_get_source(request, &set.path, &is_known, &file) ||
        !dap_get_array(request->arguments, "breakpoints", DAP_OPTIONAL, &items, request->error) ||
        !dap_get_array(request->arguments, "lines", DAP_OPTIONAL, &lines, request->error))
        return false;
    if (*set.path == '\0')
        return FAIL(request->error, "'source' must have a 'path'");
    return lines && !items ? replace_bare_lines(request, set, lines)
                           : replace_set(request, set, items);
}

static bool replace_kind(DapRequest *request, EntryKind kind) {
    const cJSON *items = NULL;
    return dap_get_array(request->arguments, "breakpoints", DAP_REQUIRED, &items, request->error) &&
           replace_set(request, (EntrySet){.kind = kind}, items);
}

bool dap_set_function_breakpoints(DapRequest *request) {
    return replace_kind(request, ENTRY_FUNCTION);
}

bool dap_set_instruction_breakpoints(DapRequest *request) {
    return replace_kind(request, ENTRY_INSTRUCTION);
}

bool dap_set_data_breakpoints(DapRequest *request) {
    return replace_kind(request, ENTRY_DATA);
}

void dap_breakpoints_add_capabilities(DapSession *session, cJSON *capabilities) {
    static const char *const names[] = {
        "supportsConditionalBreakpoints",
        "supportsHitConditionalBreakpoints",
        "supportsLogPoints",
        "supportsFunctionBreakpoints",
        "supportsInstructionBreakpoints",
        "supportsDataBreakpoints",
        "supportsDataBreakpointBytes",
        "supportsBreakpointLocationsRequest",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        dap_add_bool(session, capabilities, names[i], true);
    dap_add_exception_filters(session, capabilities);
}

static bool has_fired(const Entry *entry, const Stop *stop) {
    for (size_t i = 0; i < entry->placed_count; i++)
        for (size_t j = 0; j < stop->breakpoint_count; j++)
            if (entry->placed[i] == stop->breakpoints[j])
                return true;
    return false;
}

void dap_breakpoints_describe_stop(DapSession *session, const Stop *stop, cJSON *body) {
    // With no entry, the breakpoint is the monitor's or another debugger's.
    EntryKind kind = stop->access == ACCESS_EXECUTE ? ENTRY_LINE : ENTRY_DATA;
    cJSON *ids = NULL;
    for (const Entry *entry = first_entry(session); entry; entry = entry->next) {
        if (!has_fired(entry, stop))
            continue;
        if (!ids) {
            ids = dap_add_array(session, body, "hitBreakpointIds");
            kind = entry->kind;
        }
        dap_add_number(session, ids, NULL, entry->id);
    }
    dap_add_text(session, body, "reason", kinds[kind].stop_reason);
}

void dap_breakpoints_replace(DapSession *session) {
    // After a relaunch the ids are an earlier target's, and must go before any is given out again.
    for (Entry *entry = first_entry(session); entry; entry = entry->next)
        entry_lift(session, entry);
    // A new target hands out the old ids again, so all must be forgotten before any is placed.
    for (Entry *entry = first_entry(session); entry; entry = entry->next)
        entry_lift(session, entry);
    for (Entry *entry = first_entry(session); entry; entry = entry->next) {
        cJSON *before = entry->outcome;
        entry->outcome = NULL;
        entry->hits = 0;
        entry_place(session, entry);
        if (!cJSON_Compare(before, entry->outcome, true)) {
            cJSON *body = dap_add_event(session, "breakpoint");
            dap_add_text(session, body, "reason", "changed");
            add_outcome(session, body, "breakpoint", entry);
        }
        cJSON_Delete(before);
    }
}

void dap_breakpoints_free(DapSession *session) {
    free_entries(first_entry(session));
    free(session->breakpoints);
    session->breakpoints = NULL;
}

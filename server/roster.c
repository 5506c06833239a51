#include "server/roster.h"

#include <string.h>

#include "server/spelling.h"

enum { MAX_LISTED_NAMES = 8 };

NamedMachine *roster_at(const Roster *roster, size_t index) {
    return index < roster->count ? &roster->machines[index] : NULL;
}

static void list_names(const Roster *roster, Buffer *out) {
    for (size_t i = 0; i < MIN(roster->count, MAX_LISTED_NAMES); i++)
        buffer_printf(out, "%s'%s'", i ? ", " : "", roster->machines[i].name);
    if (roster->count > MAX_LISTED_NAMES)
        buffer_printf(out, " and %zu more", roster->count - MAX_LISTED_NAMES);
}

static void refuse_name(const Roster *roster, const char *name, Error *error) {
    Buffer names = {0};
    list_names(roster, &names);
    Spelling spelling = {.typed = name};
    for (size_t i = 0; name && roster->count > MAX_LISTED_NAMES && i < roster->count; i++)
        spelling_offer(&spelling, roster->machines[i].name);
    if (roster->count == 0)
        error_format(error, "this server hosts no machine");
    else if (!name)
        error_format(error, "this server hosts several machines; name one of %s",
                     buffer_text(&names));
    else if (spelling.nearest)
        error_format(error, "this server hosts no machine named '%s'; did you mean '%s'?", name,
                     spelling.nearest);
    else
        error_format(error, "this server hosts no machine named '%s'; it hosts %s", name,
                     buffer_text(&names));
    buffer_free(&names);
}

NamedMachine *roster_find(const Roster *roster, const char *name, Error *error) {
    for (size_t i = 0; i < roster->count; i++)
        if (name ? strcmp(name, roster->machines[i].name) == 0 : roster->count == 1)
            return &roster->machines[i];
    refuse_name(roster, name, error);
    return NULL;
}

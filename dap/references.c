#include "dap/references.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "dap/inspection.h"

typedef struct Entry {
    Node node;
    char *expression;
} Entry;

struct DapReferences {
    Entry *entries; // A ring, once it is full.
    size_t count, capacity;
    int64_t first, next; // This generation's numbers. None is used again, so an old one is known.
    unsigned generation;
    uint32_t reload_count;
};

static void forget(DapReferences *references) {
    for (size_t i = 0; i < references->count; i++)
        free(references->entries[i].expression);
    references->count = 0;
    // The protocol's numbers have 31 bits.
    if (references->next == 0 || references->next > INT32_MAX / 2)
        references->next = 1;
    references->first = references->next;
}

// The session hears of a reload only later, and by then a node may have been used.
static DapReferences *current(DapSession *session) {
    if (!session->references)
        session->references = calloc(1, sizeof *session->references);
    DapReferences *references = session->references;
    uint32_t reload_count = target_reload_count(session->target);
    if (references && (references->next == 0 || references->next == INT32_MAX ||
                       references->generation != session->generation ||
                       references->reload_count != reload_count)) {
        forget(references);
        references->generation = session->generation;
        references->reload_count = reload_count;
    }
    return references;
}

static size_t slot_of(const DapReferences *references, int64_t reference) {
    return (size_t)(reference - references->first) % DAP_MAX_REFERENCES;
}

int64_t dap_reference_add(DapSession *session, const Node *node) {
    DapReferences *references = current(session);
    char *expression = node->expression ? strdup(node->expression) : NULL;
    size_t slot = references ? slot_of(references, references->next) : 0;
    if (!references || (node->expression && !expression) ||
        !array_reserve(&references->entries, &references->capacity, slot + 1, sizeof(Entry))) {
        free(expression);
        session->out_of_memory = true;
        return 0;
    }
    Entry *entry = &references->entries[slot];
    if (slot < references->count)
        free(entry->expression);
    else
        references->count++;
    *entry = (Entry){.node = *node, .expression = expression};
    entry->node.name = entry->node.expression = entry->node.text = NULL;
    return references->next++;
}

bool dap_reference_find(DapSession *session, int64_t reference, Node *node, Buffer *expression,
                        Error *error) {
    const DapReferences *references = current(session);
    if (!references)
        return FAIL_OUT_OF_MEMORY(error);
    if (reference < 1 || reference >= references->next)
        return FAIL(error, "there is no variables reference %" PRId64, reference);
    if (reference < references->next - (int64_t)references->count)
        return FAIL(error, "variables reference %" PRId64 " is stale; ask for the scopes again",
                    reference);
    const Entry *entry = &references->entries[slot_of(references, reference)];
    *node = entry->node;
    if (entry->expression) {
        buffer_append_text(expression, entry->expression);
        node->expression = buffer_text(expression);
    }
    return !expression->failed || FAIL_OUT_OF_MEMORY(error);
}

void dap_references_free(DapSession *session) {
    if (!session->references)
        return;
    forget(session->references);
    free(session->references->entries);
    free(session->references);
    session->references = NULL;
}

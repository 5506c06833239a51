// The `completions` request.
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "dap/inspection.h"
#include "dap/node.h"
#include "dap/places.h"
#include "debug/monitor.h"

enum { MAX_COMPLETIONS = 500, FLAG_NAME_SIZE = 16, LAST_ONE_UNIT_CHARACTER = 0xFFFF };

typedef struct Completion {
    DapSession *session;
    cJSON *targets;
    size_t count;
    const char *word; // What has been typed of the name, which is ASCII.
    size_t length;
    int64_t start; // The word's column, as the client counts.
} Completion;

static void propose(Completion *completion, const char *label, const char *type,
                    const char *detail) {
    if (completion->count == MAX_COMPLETIONS ||
        strncasecmp(label, completion->word, completion->length) != 0)
        return;
    const cJSON *earlier = NULL;
    cJSON_ArrayForEach(earlier, completion->targets) {
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(earlier, "label"));
        if (name && strcmp(name, label) == 0)
            return;
    }
    DapSession *session = completion->session;
    cJSON *item = dap_add_object(session, completion->targets, NULL);
    dap_add_text(session, item, "label", label);
    dap_add_text(session, item, "type", type);
    dap_add_text(session, item, "detail", detail);
    dap_add_number(session, item, "start", completion->start);
    dap_add_number(session, item, "length", (int64_t)completion->length);
    completion->count++;
}

static void propose_node(void *context, const Node *node) {
    if (node->value.kind == VALUE_FLAG) {
        char name[FLAG_NAME_SIZE];
        snprintf(name, sizeof name, "%sf", node->name);
        propose(context, name, "variable", "flag");
    } else {
        propose(context, node->expression, "variable", "C variable");
    }
}

static void propose_children(Completion *completion, NodeKind kind, size_t frame) {
    node_list(&(Node){.kind = kind, .frame = frame}, &(NodeVisitor){.session = completion->session,
                                                                    .end = SIZE_MAX,
                                                                    .visit = propose_node,
                                                                    .context = completion});
}

static void propose_names(Completion *completion, size_t frame) {
    static const struct {
        const char *type, *detail;
    } symbol_kinds[] = {[SYMBOL_ROUTINE] = {"function", "routine"},
                        [SYMBOL_LABEL] = {"reference", "label"},
                        [SYMBOL_DATA] = {"variable", "data"},
                        [SYMBOL_CONSTANT] = {"value", "constant"}};
    const Target *target = completion->session->target;
    propose_children(completion, NODE_LOCALS, frame);
    propose_children(completion, NODE_GLOBALS, frame);
    const CpuType *cpu = target_machine(target)->type->cpu;
    for (size_t i = 0; i < cpu->register_count; i++)
        propose(completion, cpu->registers[i].name, "variable", "register");
    propose_children(completion, NODE_FLAGS, frame);
    propose(completion, "cycles", "variable", "T-states since the start");
    size_t count = 0;
    const Symbol *symbols = debug_info_symbols(target_debug_info(target), &count);
    for (size_t i = 0; i < count; i++)
        propose(completion, symbols[i].name, symbol_kinds[symbols[i].kind].type,
                symbol_kinds[symbols[i].kind].detail);
}

// Moves along the line by UTF-16 code units, or to its end, and gives how many it passed.
static int64_t advance(const char **text, int64_t units) {
    int64_t passed = 0;
    while (passed < units && **text && **text != '\n') {
        uint32_t code_point = 0;
        size_t length = text_decode(*text, &code_point);
        *text += MAX(length, (size_t)1);
        passed += code_point > LAST_ONE_UNIT_CHARACTER ? 2 : 1;
    }
    return passed;
}

static bool is_name_character(char character) {
    return isalnum((uint8_t)character) || character == '_' || character == '.';
}

static bool expects_command(const char *line, const char *word) {
    const char *first = text_skip_spaces(line);
    size_t length = strcspn(first, " \t");
    return first >= word ||
           ((text_is_word(first, length, "monitor") || text_is_word(first, length, "help")) &&
            text_skip_spaces(first + length) >= word);
}

bool dap_completions(DapRequest *request) {
    DapSession *session = request->session;
    const DapClientTraits *traits = &session->traits;
    const cJSON *arguments = request->arguments;
    const char *line = NULL;
    int64_t column = 0, number = traits->first_line;
    Frame frame;
    size_t frame_index = 0;
    if (!dap_get_text(arguments, "text", DAP_REQUIRED, &line, request->error) ||
        !dap_get_integer(arguments, "column", DAP_REQUIRED, traits->first_column, INT32_MAX,
                         &column, request->error) ||
        !dap_get_integer(arguments, "line", DAP_OPTIONAL, traits->first_line, INT32_MAX, &number,
                         request->error) ||
        !dap_get_frame(request, DAP_OPTIONAL, &frame, &frame_index))
        return false;
    for (; number > traits->first_line; number--, line++) {
        line = strchr(line, '\n');
        if (!line)
            return FAIL(request->error, "'line' is past the end of 'text'");
    }
    const char *cursor = line;
    int64_t passed = advance(&cursor, column - traits->first_column);
    const char *word = cursor;
    while (word > line && is_name_character(word[-1]))
        word--;
    Completion completion = {.session = session,
                             .targets = dap_add_array(session, request->body, "targets"),
                             .word = word,
                             .length = (size_t)(cursor - word),
                             .start = traits->first_column + passed - (cursor - word)};
    bool is_command = expects_command(line, word);
    for (size_t i = 0; is_command && monitor_command_name(i); i++)
        propose(&completion, monitor_command_name(i), "keyword", "command");
    if (!is_command || text_skip_spaces(line) >= word)
        propose_names(&completion, frame_index);
    return true;
}

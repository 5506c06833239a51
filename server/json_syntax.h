// Checks text against the grammar of JSON. cJSON forgives some mistakes and explains none.
#pragma once

#include "base/error.h"

enum { MAX_JSON_FILE_DEPTH = 32, MAX_JSON_OBJECT_KEYS = 10000 };

// Where each value starts, or its key if it has one, in the order of the text. Free `starts`.
typedef struct JsonOutline {
    const char **starts;
    size_t count, capacity;
} JsonOutline;

// On failure, `*mistake` points into the text.
bool json_check_syntax(const char *text, JsonOutline *outline, const char **mistake, Error *error);

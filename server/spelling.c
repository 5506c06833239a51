#include "server/spelling.h"

#include <string.h>

#include "base/text.h"

enum { LETTERS_PER_MISTAKE = 3, SHORTEST_PREFIX = 3 };

void spelling_offer(Spelling *spelling, const char *name) {
    size_t typed_length = strlen(spelling->typed);
    size_t length = strlen(name);
    size_t distance = text_distance(spelling->typed, name);
    bool is_prefix =
        typed_length >= SHORTEST_PREFIX && strncmp(name, spelling->typed, typed_length) == 0;
    bool is_close = is_prefix || distance <= MAX(typed_length, length) / LETTERS_PER_MISTAKE;
    if (is_close && (!spelling->nearest || distance < spelling->distance)) {
        spelling->nearest = name;
        spelling->distance = distance;
    }
}

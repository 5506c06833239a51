// Finds the ASSERTION and LOGPOINT comments in the text of a source file, in assembly or C.
#pragma once

#include "debug/annotations.h"

// What a line holds outside its comments.
typedef enum LineContent {
    CONTENT_NOTHING, // A label counts as nothing.
    CONTENT_STATEMENT,
    CONTENT_BLOCK_END, // In C, it starts with a closing brace.
} LineContent;

typedef struct Comment {
    AnnotationKind kind;
    uint32_t line;
    const char *text; // What follows the keyword, without spaces at its ends or a further remark.
    size_t length;
} Comment;

// All zeroes is none.
typedef struct Comments {
    Comment *items;
    size_t count, capacity;
    Buffer contents; // A LineContent for each line.
} Comments;

// The comments point into `source`. False if there is no memory. A source that has neither keyword
// is not parsed, and has no contents.
bool comments_find(const char *source, bool is_c, Comments *comments);
void comments_free(Comments *comments);

LineContent comments_content(const Comments *comments, uint32_t line);

// The end of the string or character at `at`, or `at` itself if none starts and ends on that line.
const char *comments_skip_quote(const char *at, bool has_escapes);

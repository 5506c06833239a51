// The ASSERTION and LOGPOINT comments in a program's source. docs/assertions.md defines them.
//
// The target reads them at every load and honours them itself, whoever drives it. They are not
// breakpoints: no client owns them, and a run backwards passes them by.
#pragma once

#include "debug/target.h"

typedef enum AnnotationKind { ANNOTATION_ASSERTION, ANNOTATION_LOGPOINT } AnnotationKind;

// Appends a line for each of that kind, and returns how many there are.
size_t annotations_list(const Target *target, AnnotationKind kind, Buffer *out);

// Switches all of a kind, or one group of logpoints if `group` is not NULL. It outlasts a reload.
bool annotations_switch(Target *target, AnnotationKind kind, const char *group, bool is_on,
                        Error *error);

// A test file, read and checked for everything that can be known without a machine.
#pragma once

#include "server/json_file.h"

// Each part that the case leaves out is NULL or 0.
typedef struct TestCase {
    const cJSON *json;
    size_t number; // From 1.
    const char *name;
    Launch launch;
    const char *until;
    const char *call;
    double seconds;
} TestCase;

typedef struct Suite {
    JsonFile file; // The cases borrow from it.
    TestCase *cases;
    size_t count;
} Suite;

// `path` must outlive the suite. Free the suite even on failure.
bool suite_read(Suite *suite, const char *path, Error *error);
void suite_free(Suite *suite);

// NULL if the object has no such key, or is not an object.
const cJSON *member_of(const cJSON *object, const char *key);

// The keys of a case's "expect".
#pragma once

#include "server/test/trial.h"
#include "server/test/values.h"

// Adds what differs to the trial's failures. False means that the check itself is wrong.
typedef bool Judge(Trial *trial, const cJSON *expected, Error *error);

typedef struct Check {
    const char *key;
    Shape *shape;
    Judge *judge; // Of the value, or of each of its members if it is an object.
} Check;

enum { CHECK_COUNT = 9 };
extern const Check checks[CHECK_COUNT];

// Makes all the checks of a trial that has reached its ending.
bool checks_judge(Trial *trial, Error *error);

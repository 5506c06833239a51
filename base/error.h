// A failure, worded for the user: the file, the line or offset, what was found and what to do.
#pragma once

#include "base/util.h"

typedef struct Error {
    char message[768];
} Error;

void error_format(Error *error, const char *format, ...) PRINTF_LIKE(2);

// Puts "PREFIX: " before the message, for callers that know where the failure happened.
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);

// Sets the message and is false, so that a function can `return FAIL(error, ...)`. It is a macro
// so that static analysis sees the value.
#define FAIL(error, ...) (error_format((error), __VA_ARGS__), false)
#define FAIL_OUT_OF_MEMORY(error) FAIL((error), "out of memory")

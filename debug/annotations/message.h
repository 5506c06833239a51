// What annotations say: a logpoint's text with its ${VALUE:FORMAT} filled in, and the values behind
// a failed assertion.
#pragma once

#include "debug/target.h"

typedef struct Message Message;

// Names mean what they do to the code at `scope`.
Message *message_compile(const Target *target, const char *text, Address scope, Error *error);
void message_free(Message *message);
void message_append(Message *message, const Target *target, Buffer *out);

// Appends ", with a = 0x07, b@(hl) = 0x00", or nothing if the expression names nothing.
void message_append_operands(const Target *target, const char *expression, Buffer *out);

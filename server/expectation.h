// Watches a machine's console output and its screen for a piece of text.
#pragma once

#include "machines/machine.h"

// Set `text`, or leave it NULL to expect nothing, and zero the rest.
typedef struct Expectation {
    const char *text;
    bool is_met;
    Buffer recent; // The end of the console output, since the text may come in pieces.
} Expectation;

void expectation_read_console(Expectation *expectation, const uint8_t *bytes, size_t size);
void expectation_read_screen(Expectation *expectation, const Machine *machine);
void expectation_free(Expectation *expectation);

// What pasmo -d prints, as a list of events. The lines that only echo the source are left out.
#pragma once

#include "base/buffer.h"
#include "debug/symbols/builder.h"
#include "debug/symbols/readers/assembly_words.h"

// Both a trace's events and a source's statements are one of these.
typedef enum PasmoKind {
    PASMO_OTHER,
    PASMO_LABEL,
    PASMO_LOCAL_LABEL,
    PASMO_EQU,
    PASMO_BYTES, // In the source, an instruction, data or a macro's call.
    PASMO_INCBIN,
    PASMO_IF,
    PASMO_ELSE,
    PASMO_ENDIF,
    PASMO_MACRO,
    PASMO_EXPAND,
    PASMO_REPT,
    PASMO_IRP,
    PASMO_ENDM,
    PASMO_EXITM,
    PASMO_END,
} PasmoKind;

typedef struct PasmoEvent {
    PasmoKind kind;
    uint32_t listed_at;
    uint32_t value; // A size in bytes, an EQU's value, a condition or a REPT's count.
    uint16_t address;
    Word word;            // The mnemonic or the name.
    const char *operands; // What follows the mnemonic.
} PasmoEvent;

typedef struct PasmoTrace {
    PasmoEvent *events;
    size_t count, capacity;
    // The output, and the event that wrote each byte last: a later ORG may go back over it.
    uint8_t image[ADDRESS_SPACE];
    uint32_t writer[ADDRESS_SPACE];
} PasmoTrace;

PasmoKind pasmo_directive(Word word);
bool pasmo_trace_recognises(const char *text);

// Fills a trace that is all zeroes. The events point into the text; the caller frees their array.
void pasmo_trace_parse(Builder *builder, char *text, PasmoTrace *trace);

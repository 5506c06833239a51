// A firmware routine's calling convention, as data.
//
// Arguments and results are words with spaces between them, as in "HL=name:string B=size". A word
// is a register, or a flag's meaning such as carry; then `=` and what it holds; then perhaps a
// form. A result that starts with `?` is there only if the flag before it is set.
#pragma once

#include "machines/cpu/cpu.h"

typedef struct FirmwareCall {
    const char *name, *arguments, *results;
} FirmwareCall;

typedef enum FieldForm {
    FORM_HEX,
    FORM_DECIMAL, // ":decimal"
    FORM_CHAR,    // ":char"
    FORM_STRING,  // ":string" points to text that a zero ends.
    FORM_POINTER, // ":pointer" points to other memory.
} FieldForm;

typedef struct CallField {
    char place[8]; // As written: "HL", "carry".
    const char *meaning;
    int meaning_length;
    FieldForm form;
    const Register *reg;
    uint16_t mask; // The field's bits within the register.
    bool is_flag;
    uint16_t value;
} CallField;

// Set the first three members and leave the last zero.
typedef struct CallReader {
    const CpuType *type;
    const Cpu *cpu;
    const char *rest;
    bool flag_is_clear;
} CallReader;

// Gives the next field that is there, with its value now. False at the end, and at a word that is
// not understood, where `rest` then stays.
bool call_field_next(CallReader *reader, CallField *field);

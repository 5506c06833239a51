// Events in a recording. Keys, registers and controls go by name, so their tables are free to
// change.
#pragma once

#include "debug/recording/fields.h"
#include "machines/machine.h"

void event_put(Buffer *out, const MachineType *type, Event event);
Event event_get(FieldReader *reader, const MachineType *type);

// NULL, having failed the reader, if the CPU has no register of the name that comes next.
const Register *event_get_register(FieldReader *reader, const MachineType *type);

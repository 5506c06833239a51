// Keyboard macros: strings that the tokens 0100 to 017F expand to.
#pragma once

#include "machines/nc/firmware/routine.h"

void nc_macros_init(Machine *machine);

// False if the token is not a macro that has been defined.
bool nc_macro_begin(Machine *machine, uint16_t token);

// The next character of the macro being expanded, if there is one.
bool nc_macro_take(Machine *machine, uint16_t *token);

NcStart nc_kmsetexpand;

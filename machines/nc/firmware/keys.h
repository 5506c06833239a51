// The key buffer and the routines that read it. These also keep the machine's `wants_key` true
// while nothing but a key can move the program on.
#pragma once

#include "machines/nc/firmware/routine.h"
#include "machines/nc/firmware/tokens.h"

void nc_keys_init(Machine *machine);

// Runs on each 10 ms interrupt.
void nc_keys_tick(Machine *machine);

// A token that does not fit is lost, so the board's typing is paused while the buffer is full.
void nc_keys_add(Machine *machine, uint16_t token);
void nc_keys_set_yellow(Machine *machine, uint16_t token);

// Takes the next key, never a tick event, for a routine that waits if there is none.
bool nc_keys_await(Machine *machine, uint16_t *token);

// The program has done something other than ask for a key.
void nc_keys_note_progress(Machine *machine);

NcStart nc_kmcharreturn, nc_kmreadkbd, nc_kmgetyellow, nc_kmsetyellow, nc_testescape;
NcFinish nc_kmwaitkbd, nc_testescape_confirm;

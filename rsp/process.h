// gdb's extended mode, in which the connection outlives the program.
//
// The only "process" is the machine with the program that the server was given. No packet here
// starts anything on the host or names another file.
#pragma once

#include "rsp/state.h"

PacketHandler handle_extended_mode;   // !
PacketHandler handle_run;             // vRun;FILE[;ARGUMENT]...
PacketHandler handle_attach;          // vAttach;PROCESS
PacketHandler handle_detach;          // D
PacketHandler handle_kill;            // k
PacketHandler handle_kill_with_reply; // vKill;PROCESS

// gdb takes no text in reply to vRun, so what there is to say waits for this, at each resumption.
void process_print_remarks(RspSession *session);

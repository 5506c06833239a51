// The packets that read, write and describe registers.
#pragma once

#include "rsp/state.h"

PacketHandler handle_read_registers;   // g
PacketHandler handle_write_registers;  // G VALUES
PacketHandler handle_read_register;    // p NUMBER
PacketHandler handle_write_register;   // P NUMBER=VALUE
PacketHandler handle_read_description; // qXfer:features:read:target.xml:OFFSET,LENGTH

// Appends "NUMBER:VALUE;" to the reply for each register that the client needs at every stop.
void append_expedited_registers(RspSession *session);

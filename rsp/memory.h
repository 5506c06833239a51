// Memory as the client addresses it. A range wraps at FFFF, within its bank.
#pragma once

#include "rsp/state.h"

PacketHandler handle_read_memory;  // m ADDRESS,LENGTH
PacketHandler handle_write_memory; // M ADDRESS,LENGTH:HEX
PacketHandler handle_write_binary; // X ADDRESS,LENGTH:BYTES
PacketHandler handle_checksum;     // qCRC:ADDRESS,LENGTH
PacketHandler handle_search;       // qSearch:memory:ADDRESS;LENGTH;BYTES

// False if the address is not in the machine's memory.
bool address_from_client(const RspSession *session, uint32_t flat, Address *address);

// Reads the machine's memory or the frame records. False if the address is in neither.
bool memory_read(const RspSession *session, uint32_t flat, uint8_t *bytes, size_t size);

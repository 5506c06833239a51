// The handshake, the one thread, and monitor commands.
#pragma once

#include "rsp/state.h"

PacketHandler handle_supported;           // qSupported[:FEATURE;...]
PacketHandler handle_no_acknowledgements; // QStartNoAckMode
PacketHandler handle_monitor;             // qRcmd,HEX
PacketHandler handle_describe_thread;     // qThreadExtraInfo,THREAD
PacketHandler handle_select_thread;       // H OPERATION THREAD
PacketHandler handle_list_threads;        // qfThreadInfo
PacketHandler handle_thread_alive;        // T THREAD

// Reads a thread id, and says whether it covers the CPU. False if it is not a thread id.
bool parse_thread(Fields thread, bool *is_ours);

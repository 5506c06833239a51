// Breakpoints, watchpoints and their conditions. Setting one again replaces it.
#pragma once

#include "rsp/state.h"

typedef enum PointType {
    POINT_SOFTWARE,
    POINT_HARDWARE,
    POINT_WRITE,
    POINT_READ,
    POINT_ACCESS,
} PointType;

PacketHandler handle_insert_point; // Z TYPE,ADDRESS,KIND[;X LENGTH,BYTECODE...]
PacketHandler handle_remove_point; // z TYPE,ADDRESS,KIND

void points_remove_all(RspSession *session);
bool point_is_watch(const Point *point);

// Which of the client's own points caused the stop, or NULL. A watchpoint comes first, because gdb
// can see from PC that it is at a breakpoint.
const Point *point_that_fired(const RspSession *session, const Stop *stop);

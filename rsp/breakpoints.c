#include "rsp/breakpoints.h"

#include "debug/breakpoint.h"
#include "rsp/conditions.h"
#include "rsp/elf/dwarf.h"
#include "rsp/memory.h"

static const unsigned accesses_of_type[] = {
    [POINT_SOFTWARE] = ACCESS_EXECUTE,
    [POINT_HARDWARE] = ACCESS_EXECUTE,
    [POINT_WRITE] = ACCESS_WRITE,
    [POINT_READ] = ACCESS_READ,
    [POINT_ACCESS] = ACCESS_READ | ACCESS_WRITE,
};

bool point_is_watch(const Point *point) {
    return point->type >= POINT_WRITE;
}

const Point *point_that_fired(const RspSession *session, const Stop *stop) {
    const Point *found = NULL;
    if (stop->reason != STOP_BREAKPOINT)
        return NULL;
    for (size_t fired = 0; fired < stop->breakpoint_count; fired++) {
        for (size_t i = 0; i < session->point_count; i++) {
            const Point *point = &session->points[i];
            if (point->id == stop->breakpoints[fired] && (!found || !point_is_watch(found)))
                found = point;
        }
    }
    return found;
}

// Anything but ANSWER_OK is the answer to give.
static Answer parse_point(Fields *fields, Point *point) {
    *point = (Point){0};
    if (!fields_number(fields, &point->type) || !fields_skip(fields, ",") ||
        !fields_range(fields, &point->address, &point->length))
        return ANSWER_MALFORMED;
    if (point->type >= COUNT_OF(accesses_of_type))
        return ANSWER_REPLY;
    // For a breakpoint the field is the size of a trap instruction, and none is ever written.
    if (!point_is_watch(point) || point->length == 0)
        point->length = 1;
    point->length = MIN(point->length, ADDRESS_SPACE);
    return ANSWER_OK;
}

// The z80 view has no way to name a bank, so there a point fires in whichever is mapped.
static bool locate(const RspSession *session, uint32_t flat, Address *address) {
    if (session->view == RSP_VIEW_PORTABLE)
        return flat_to_breakpoint_address(&session->flat, flat, address);
    return address_from_client(session, flat, address);
}

static void remove_point(RspSession *session, const Point *wanted) {
    for (size_t i = 0; i < session->point_count; i++) {
        Point *point = &session->points[i];
        if (point->type == wanted->type && point->address == wanted->address &&
            point->length == wanted->length) {
            breakpoint_remove(session->target, point->id);
            *point = session->points[--session->point_count];
            return;
        }
    }
}

void points_remove_all(RspSession *session) {
    while (session->point_count > 0)
        breakpoint_remove(session->target, session->points[--session->point_count].id);
}

Answer handle_insert_point(RspSession *session, Fields arguments) {
    Point point;
    Answer parsed = parse_point(&arguments, &point);
    if (parsed != ANSWER_OK)
        return parsed;
    Breakpoint breakpoint = {
        .owner = &session->client,
        .accesses = accesses_of_type[point.type],
        .length = point.length,
    };
    // `start`, and `finish` in the outermost frame, put a breakpoint where nothing ever runs.
    if (session->view == RSP_VIEW_PORTABLE &&
        (point.address == OUTSIDE_START || point.address == FLAT_OUTSIDE))
        return ANSWER_OK;
    // This one is for the old program, whose bank may be gone, and gdb is about to forget it.
    if (session->following == FOLLOWING_EXEC_DUE)
        return ANSWER_OK;
    if (!locate(session, point.address, &breakpoint.address))
        return ANSWER_NO_MEMORY_THERE;
    if (!array_reserve(&session->points, &session->point_capacity, session->point_count + 1,
                       sizeof point))
        return ANSWER_FAILED;
    if (arguments.left && !conditions_parse(session, arguments, &breakpoint.condition))
        return ANSWER_MALFORMED;

    Error error;
    remove_point(session, &point);
    point.id = breakpoint_add(session->target, breakpoint, &error);
    if (!point.id)
        return ANSWER_FAILED;
    session->points[session->point_count++] = point;
    return ANSWER_OK;
}

Answer handle_remove_point(RspSession *session, Fields arguments) {
    Point point;
    Answer parsed = parse_point(&arguments, &point);
    if (parsed != ANSWER_OK)
        return parsed;
    if (arguments.left)
        return ANSWER_MALFORMED;
    remove_point(session, &point);
    return ANSWER_OK;
}

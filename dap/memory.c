// The `readMemory` and `writeMemory` requests. Memory ends at 0000 and FFFF, and does not wrap.
#include <inttypes.h>

#include "base/base64.h"
#include "dap/changes.h"
#include "dap/inspection.h"
#include "dap/places.h"
#include "debug/code_walk.h"

typedef struct Span {
    CodeWalk reach; // Of the reference's bank.
    int64_t offset;
    int64_t start; // A CPU address, which may be outside memory.
} Span;

static bool get_span(const DapRequest *request, Span *span) {
    Address reference = 0;
    if (!dap_get_address(request, request->arguments, "memoryReference", &reference) ||
        !dap_get_integer(request->arguments, "offset", DAP_OPTIONAL, INT32_MIN, INT32_MAX,
                         &span->offset, request->error))
        return false;
    span->start = address_offset(reference) + span->offset;
    return code_walk_start(&span->reach, request->session->target, reference, request->error);
}

// Beyond the ends of the reference's bank lies whatever is mapped there.
static Address address_at(const Span *span, int64_t at) {
    bool is_in_bank = at >= span->reach.first && at < span->reach.end;
    return address_in_bank(is_in_bank ? address_bank(span->reach.origin) : NO_BANK, (uint16_t)at);
}

static bool is_inside(int64_t at) {
    return at >= 0 && at < ADDRESS_SPACE;
}

bool dap_read_memory(DapRequest *request) {
    DapSession *session = request->session;
    Span span = {0};
    int64_t count = 0;
    if (!get_span(request, &span) || !dap_get_integer(request->arguments, "count", DAP_REQUIRED, 0,
                                                      INT32_MAX, &count, request->error))
        return false;
    Buffer bytes = {0}, text = {0};
    for (int64_t at = span.start; at < span.start + count && is_inside(at); at++)
        buffer_append_byte(&bytes,
                           machine_peek(target_machine(session->target), address_at(&span, at)));
    base64_encode(bytes.bytes, bytes.size, &text);

    if (is_inside(span.start))
        dap_add_address(session, request->body, "address", address_at(&span, span.start));
    else
        dap_add_format(session, request->body, "address", "%" PRId64, span.start);
    dap_add_text(session, request->body, "data", buffer_text(&text));
    int64_t unreadable = span.start < 0 ? MIN(count, -span.start) : count - (int64_t)bytes.size;
    if (unreadable > 0)
        dap_add_number(session, request->body, "unreadableBytes", unreadable);
    session->out_of_memory |= bytes.failed || text.failed;
    buffer_free(&bytes);
    buffer_free(&text);
    return true;
}

static bool is_writable(const Target *target, const Span *span, int64_t at) {
    return is_inside(at) && machine_can_apply(target_machine(target),
                                              (Event){EVENT_SET_MEMORY, address_at(span, at), 0});
}

static bool write_span(DapRequest *request, const Span *span, const Buffer *bytes, bool partial) {
    DapSession *session = request->session;
    int64_t count = 0, size = (int64_t)bytes->size;
    while (count < size && is_writable(session->target, span, span->start + count))
        count++;
    if (count < size && !partial)
        return FAIL(request->error,
                    "there is no memory for byte %" PRId64 " of %" PRId64
                    ", so nothing was written",
                    count + 1, size);
    for (int64_t i = 0; i < count; i++)
        if (!target_write_memory(session->target, address_at(span, span->start + i),
                                 &bytes->bytes[i], 1, request->error))
            return false;
    if (partial)
        dap_add_number(session, request->body, "offset", span->offset);
    dap_add_number(session, request->body, "bytesWritten", count);
    if (count > 0)
        dap_announce_change(session);
    return true;
}

bool dap_write_memory(DapRequest *request) {
    Span span = {0};
    const char *data = NULL;
    bool partial = false;
    if (!get_span(request, &span) ||
        !dap_get_text(request->arguments, "data", DAP_REQUIRED, &data, request->error) ||
        !dap_get_bool(request->arguments, "allowPartial", DAP_OPTIONAL, &partial, request->error))
        return false;
    Buffer bytes = {0};
    bool ok = base64_decode(data, &bytes, request->error);
    if (!ok)
        error_prefix(request->error, "'data'");
    ok = ok && write_span(request, &span, &bytes, partial);
    buffer_free(&bytes);
    return ok;
}

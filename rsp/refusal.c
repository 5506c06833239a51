#include "rsp/refusal.h"

#include "rsp/framing.h"

void rsp_refuse(RspLink link, const char *why) {
    Buffer payload = {0};
    Buffer out = {0};
    buffer_printf(&payload, "E.%s", why);
    buffer_append_byte(&out, '+');
    frame_packet(&out, &payload);
    if (!payload.failed && !out.failed)
        link.send(link.context, out.bytes, out.size);
    buffer_free(&payload);
    buffer_free(&out);
}

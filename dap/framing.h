// The protocol's frames: header lines, a blank line, and Content-Length bytes of JSON.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum { DAP_MAX_HEADER = 1024, DAP_MAX_MESSAGE = 4 << 20, DAP_MAX_JSON_DEPTH = 64 };

// All zeroes is ready for use.
typedef struct DapFramer {
    Buffer input;
    size_t taken; // The bytes of `input` that have been handed out.
} DapFramer;

typedef enum DapFrameResult { DAP_FRAME_WAITING, DAP_FRAME_READY, DAP_FRAME_BROKEN } DapFrameResult;

void dap_framer_add(DapFramer *framer, const uint8_t *bytes, size_t size);

// The content is valid until the next call. After DAP_FRAME_BROKEN the stream cannot be followed.
DapFrameResult dap_framer_next(DapFramer *framer, const char **content, size_t *size, Error *error);
void dap_framer_free(DapFramer *framer);

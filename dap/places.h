// Sources, lines, addresses and frames, as the protocol writes them.
#pragma once

#include "dap/message.h"
#include "debug/backtrace.h"

void dap_add_source(DapSession *session, cJSON *parent, const char *name, size_t file);

// Adds `line` and, under `source_name`, the source.
void dap_add_line(DapSession *session, cJSON *parent, const char *source_name, size_t file,
                  uint32_t line);

// Takes a path or a file URI. False if the debug information has no such file.
bool dap_find_file(DapSession *session, const char *path, size_t *file);

// Reads the `source` member. `*is_known` says whether the debug information has that file.
bool dap_get_source(const DapRequest *request, const char **path, bool *is_known, size_t *file);

// Reads a line number and counts it from 1.
bool dap_get_line(const DapRequest *request, const cJSON *object, const char *name, DapNeed need,
                  uint32_t *line);

// A memory or instruction reference is an Address in hexadecimal. It is written without its bank
// when the machine has only one.
void dap_add_address(DapSession *session, cJSON *parent, const char *name, Address address);
bool dap_get_address(const DapRequest *request, const cJSON *object, const char *name,
                     Address *address);

int dap_frame_id(const DapSession *session, size_t index);

// Reads `frameId`, and refuses one from an earlier stop. If it is optional and absent, gives the
// innermost frame. `index` counts from that one.
bool dap_get_frame(const DapRequest *request, DapNeed need, Frame *frame, size_t *index);

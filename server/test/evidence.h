// What a failed case leaves: a report, and files in the folder for failures.
#pragma once

#include "server/test/trial.h"

// Appends the failures, the screen, the registers, a backtrace and the command that replays the
// recording. A file that cannot be written is reported there too.
void evidence_gather(const Trial *trial, Buffer *report);

// Removes what an earlier failure of the case left.
void evidence_discard(const Trial *trial);

// Appends each line of the text, made safe to show, after an indent.
void append_indented(Buffer *out, const char *indent, const Buffer *text);

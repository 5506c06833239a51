// Telling the user where the program misused the firmware.
#include "base/file.h"
#include "base/text.h"
#include "debug/backtrace.h"
#include "debug/disassembly.h"
#include "debug/target/state.h"

// The last byte of the instruction that has just run or, inside the firmware, of the call to it.
static Address find_culprit(const Target *target) {
    Frame frames[2];
    const Symbol *routine = debug_info_routine_at(target->info, target_pc(target));
    if (routine && routine->is_firmware && backtrace_frames(target, frames, COUNT_OF(frames)) > 1)
        return frames[1].site;
    return address_add(target_pc(target), routine && routine->is_firmware ? 0 : -1);
}

void misuse_describe(const Target *target, Buffer *out) {
    Address culprit = find_culprit(target);
    const SourceLine *line = debug_info_line_at(target->info, culprit);
    Buffer text = {0};
    if (line)
        buffer_printf(&text, "%s:%u",
                      path_base_name(debug_info_file(target->info, line->file)->path), line->line);
    else
        disassembly_append_address(target, culprit, &text);
    buffer_printf(&text, ": %s", target->machine->notice.text);
    text_append_printable(out, buffer_text(&text), text.size);
    buffer_free(&text);
}

void misuse_warn(Target *target) {
    Buffer *log = &target->news.output[CHANNEL_LOG];
    Address culprit = find_culprit(target);
    for (size_t i = 0; i < target->warned_count; i++)
        if (target->warned[i] == culprit)
            return;
    if (target->warned_count == MAX_WARNINGS)
        return;
    target->warned[target->warned_count++] = culprit;
    buffer_append_text(log, "warning: ");
    misuse_describe(target, log);
    buffer_append_text(log, target->warned_count == MAX_WARNINGS
                                ? "\nwarning: further misuse is not shown\n"
                                : "\n");
}

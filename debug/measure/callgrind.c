// Callgrind's text format. Readers sum the entries that share a routine and a line.
#include <inttypes.h>
#include <string.h>

#include "debug/measure/profile.h"

typedef struct Writer {
    const Profile *profile;
    const DebugInfo *info;
    const char *folder;
    Buffer *out;
    const ProfileRoutine *routine; // These two are what the next entry would be counted under.
    const char *path;
} Writer;

static const char unknown_path[] = "???";

static const SourceLine *line_of(const Writer *writer, const ProfileRoutine *routine,
                                 Address address) {
    return routine->is_halt ? NULL : debug_info_line_at(writer->info, address);
}

static const char *path_of(const Writer *writer, const SourceLine *line) {
    if (!line)
        return unknown_path;
    const char *path = debug_info_file(writer->info, line->file)->path;
    size_t length = writer->folder ? strlen(writer->folder) : 0;
    bool is_below = length > 0 && strncmp(path, writer->folder, length) == 0 && path[length] == '/';
    return is_below ? path + length + 1 : path;
}

// Returns the file that the routine starts in.
static const char *write_routine(const Writer *writer, const char *file_key, const char *name_key,
                                 const ProfileRoutine *routine) {
    const char *path = path_of(writer, line_of(writer, routine, routine->entry));
    buffer_printf(writer->out, "%s=%s\n%s=", file_key, path, name_key);
    profile_append_name(routine, writer->out);
    buffer_append_byte(writer->out, '\n');
    return path;
}

// Selects the routine and file of a cost, and returns its line.
static uint32_t move_to(Writer *writer, const ProfileCost *cost) {
    const ProfileRoutine *routine = table_row(&writer->profile->routines, cost->routine);
    const SourceLine *line = line_of(writer, routine, cost->address);
    if (routine != writer->routine) {
        buffer_append_byte(writer->out, '\n');
        writer->path = write_routine(writer, "fl", "fn", routine);
        writer->routine = routine;
    }
    if (line && path_of(writer, line) != writer->path) {
        writer->path = path_of(writer, line);
        buffer_printf(writer->out, "fi=%s\n", writer->path);
    }
    return line ? line->line : 0;
}

static void write_call(Writer *writer, const ProfileCall *call) {
    const ProfileRoutine *callee = table_row(&writer->profile->routines, call->callee);
    const SourceLine *entry = line_of(writer, callee, callee->entry);
    uint32_t line = move_to(writer, table_row(&writer->profile->costs, call->site));
    write_routine(writer, "cfi", "cfn", callee);
    buffer_printf(writer->out, "calls=%" PRIu64 " %" PRIu32 "\n%" PRIu32 " %" PRIu64 "\n",
                  call->count, entry ? entry->line : 0, line, call->inclusive);
}

void profile_write_callgrind(const Profile *profile, const Target *target, const char *folder,
                             Buffer *out) {
    Writer writer = {
        .profile = profile, .info = target_debug_info(target), .folder = folder, .out = out};
    buffer_printf(out,
                  "# callgrind format\nversion: 1\ncreator: z80dbg\npositions: line\n"
                  "events: Tstates\nsummary: %" PRIu64 "\n",
                  profile->total);
    for (size_t i = 0; i < profile->costs.count; i++) {
        const ProfileCost *cost = table_row(&profile->costs, i);
        if (cost->cost == 0)
            continue;
        uint32_t line = move_to(&writer, cost);
        buffer_printf(out, "%" PRIu32 " %" PRIu64 "\n", line, cost->cost);
    }
    for (size_t i = 0; i < profile->calls.count; i++)
        write_call(&writer, table_row(&profile->calls, i));
}

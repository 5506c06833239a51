// Writing the machine's files back over the user's.
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "debug/target/state.h"

static bool find_path(const Launch *launch, const char *flag, const char *name, Buffer *path,
                      Error *error) {
    const char *given = strcmp(flag, "program") == 0 ? launch->program
                        : strcmp(flag, "disk") == 0  ? launch->disk
                        : strcmp(flag, "files") == 0 ? launch->files
                                                     : launch_setting(launch, flag);
    if (!given)
        return FAIL(error, "the machine has a file for --%s, which was not given", flag);
    // The name is the program's, and must not lead out of the folder.
    if (name && (!*name || *name == '.' || strchr(name, '/')))
        return FAIL(error, "%s: '%s' cannot be the name of a host file", given, name);
    buffer_printf(path, "%s%s%s", given, name ? "/" : "", name ? name : "");
    return path->failed ? FAIL_OUT_OF_MEMORY(error)
                        : file_check_below(launch_confinement(launch), buffer_text(path), error);
}

static bool holds(const char *path, const uint8_t *bytes, size_t size) {
    Buffer old = {0};
    Error ignored;
    bool is_same = file_read(path, size, &old, &ignored) && old.size == size &&
                   (size == 0 || memcmp(old.bytes, bytes, size) == 0);
    buffer_free(&old);
    return is_same;
}

static bool put(void *context, const char *flag, const char *name, const uint8_t *bytes,
                size_t size, Error *error) {
    Buffer path = {0};
    bool ok = find_path(context, flag, name, &path, error) &&
              (holds(buffer_text(&path), bytes, size) ||
               file_replace(buffer_text(&path), bytes, size, error));
    buffer_free(&path);
    return ok;
}

static bool remove_file(void *context, const char *name, Error *error) {
    Buffer path = {0};
    bool ok = find_path(context, "files", name, &path, error) &&
              (unlink(buffer_text(&path)) == 0 || errno == ENOENT ||
               FAIL(error, "%s: cannot remove: %s", buffer_text(&path), strerror(errno)));
    buffer_free(&path);
    return ok;
}

bool target_write_back(Target *target, Error *error) {
    const Machine *machine = target->machine;
    target_interrupt(target);
    Saver saver = {put, remove_file, &target->launch};
    return !target->launch.write_back || !machine->type->save ||
           machine->type->save(machine, &saver, error);
}

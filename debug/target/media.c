#include "debug/target/media.h"

#include "base/file.h"
#include "machines/catalog.h"

enum { MAX_PROGRAM_FILE = 64 << 20 };

static bool read_program(const Launch *launch, const char *path, Program *program, Error *error) {
    if (!path)
        return true;
    Buffer contents = {0};
    bool ok = file_check_below(launch_confinement(launch), path, error) &&
              file_read(path, MAX_PROGRAM_FILE, &contents, error) &&
              program_decode(program, path, contents.bytes, contents.size, error);
    buffer_free(&contents);
    return ok;
}

static bool apply_load_at(Program *program, uint16_t address, Error *error) {
    if (!program->name)
        return FAIL(error, "--load-at needs a program to load");
    if (program->has_origin && program->origin != address)
        return FAIL(error, "%s: is Intel HEX for 0x%04x, so it cannot be loaded at 0x%04x",
                    program->name, program->origin, address);
    program->has_origin = program->load_at = true;
    program->origin = address;
    return true;
}

bool media_read(Media *media, const Launch *launch, Error *error) {
    *media = (Media){.clock = launch_start_time(launch)};
    if (!read_program(launch, launch->program, &media->program, error) ||
        !read_program(launch, launch->rom, &media->rom, error) ||
        (launch->has_load_at && !apply_load_at(&media->program, launch->load_at, error)))
        return false;
    media->type =
        machine_type_choose(launch->machine, launch->program ? &media->program : NULL, error);
    return media->type != NULL;
}

void media_free(Media *media) {
    program_free(&media->program);
    program_free(&media->rom);
}

Machine *media_create_machine(const Media *media, Error *error) {
    MachineConfig config = {.program = media->program.name ? &media->program : NULL,
                            .rom = media->rom.name ? &media->rom : NULL,
                            .clock = media->clock};
    return machine_create(media->type, &config, error);
}

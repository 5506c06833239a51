#include "rsp/files.h"

#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "base/file.h"
#include "rsp/elf/image.h"

// The protocol's own numbers, whatever the host's are.
typedef enum FileError {
    FILE_NOT_FOUND = 2,
    FILE_NOT_OPEN = 9,
    FILE_INVALID = 22,
    FILE_TOO_MANY_OPEN = 24,
    FILE_READ_ONLY = 30,
    FILE_UNKNOWN_ERROR = 9999,
} FileError;

enum {
    OPEN_TO_READ = 0,
    MODE_REGULAR_READ_ONLY = 0100444,
    BLOCK_SIZE = 512,
    STATUS_SIZE = 64,
    READ_LIMIT = RSP_PACKET_LIMIT / 2 - 16, // Even if every byte needs an escape, it fits.
};

static Answer fail(RspSession *session, FileError error) {
    buffer_printf(&session->reply, "F-1,%x", error);
    return ANSWER_REPLY;
}

void files_append_image_path(const RspSession *session, Buffer *path) {
    const char *program = target_launch(session->target)->program;
    const char *machine = target_machine(session->target)->type->name;
    buffer_printf(path, "/z80dbg/%s.elf", program ? path_base_name(program) : machine);
}

Answer handle_read_file_name(RspSession *session, Fields arguments) {
    fields_split(&arguments, ':');
    files_append_image_path(session, &session->scratch);
    return session_transfer(session, &session->scratch, arguments);
}

bool files_is_image_path(const RspSession *session, const Buffer *path) {
    Buffer ours = {0};
    files_append_image_path(session, &ours);
    bool same = !ours.failed && ours.size == path->size &&
                strcmp(buffer_text(&ours), buffer_text(path)) == 0;
    buffer_free(&ours);
    return same;
}

bool files_build_image(const RspSession *session, Buffer *image) {
    ElfFlavour flavour = session->view == RSP_VIEW_PORTABLE ? ELF_PORTABLE : ELF_Z80;
    return elf_image_build(session->target, flavour, image);
}

Answer handle_file_open(RspSession *session, Fields arguments) {
    Fields path = fields_split(&arguments, ',');
    uint32_t flags, mode;
    if (!fields_hex_rest(&path, &session->scratch) || !fields_range(&arguments, &flags, &mode) ||
        arguments.left)
        return fail(session, FILE_INVALID);
    if (!files_is_image_path(session, &session->scratch))
        return fail(session, FILE_NOT_FOUND);
    if (flags != OPEN_TO_READ)
        return fail(session, FILE_READ_ONLY);

    size_t number = 0;
    while (number < MAX_OPEN_FILES && session->open_files[number].size)
        number++;
    if (number == MAX_OPEN_FILES)
        return fail(session, FILE_TOO_MANY_OPEN);
    Buffer *file = &session->open_files[number];
    if (!files_build_image(session, file)) {
        buffer_free(file);
        return fail(session, FILE_UNKNOWN_ERROR);
    }
    buffer_printf(&session->reply, "F%zx", number);
    return ANSWER_REPLY;
}

// NULL unless the field is the number of an open file.
static Buffer *find_file(RspSession *session, Fields field) {
    uint32_t number;
    if (!fields_number(&field, &number) || field.left || number >= MAX_OPEN_FILES ||
        !session->open_files[number].size)
        return NULL;
    return &session->open_files[number];
}

Answer handle_file_read(RspSession *session, Fields arguments) {
    const Buffer *file = find_file(session, fields_split(&arguments, ','));
    uint32_t wanted, offset;
    if (!file)
        return fail(session, FILE_NOT_OPEN);
    if (!fields_range(&arguments, &wanted, &offset) || arguments.left)
        return fail(session, FILE_INVALID);
    size_t start = MIN(offset, file->size);
    size_t count = MIN(MIN(wanted, READ_LIMIT), file->size - start);
    buffer_printf(&session->reply, "F%zx;", count);
    buffer_append(&session->reply, file->bytes + start, count);
    return ANSWER_REPLY;
}

// gdb warns of a source file that is newer than this, and reads the image again only if it changes.
static uint32_t image_time(const RspSession *session) {
    const char *program = target_launch(session->target)->program;
    struct stat status;
    time_t built = program && stat(program, &status) == 0 ? status.st_mtime : time(NULL);
    return (uint32_t)built + session->reloads;
}

Answer handle_file_status(RspSession *session, Fields arguments) {
    const Buffer *file = find_file(session, arguments);
    if (!file)
        return fail(session, FILE_NOT_OPEN);
    uint32_t changed = image_time(session);
    const struct {
        int size;
        uint64_t value;
    } fields[] = {
        {4, 0}, // Device.
        {4, 1}, // Inode.
        {4, MODE_REGULAR_READ_ONLY},
        {4, 1}, // Links.
        {4, 0}, // User.
        {4, 0}, // Group.
        {4, 0}, // Device type.
        {8, file->size},
        {8, BLOCK_SIZE},
        {8, (file->size + BLOCK_SIZE - 1) / BLOCK_SIZE},
        {4, changed}, // Last read.
        {4, changed}, // Last written.
        {4, changed}, // Last change of status.
    };
    buffer_printf(&session->reply, "F%x;", STATUS_SIZE);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        for (int byte = fields[i].size - 1; byte >= 0; byte--)
            buffer_append_byte(&session->reply, (uint8_t)(fields[i].value >> 8 * byte));
    return ANSWER_REPLY;
}

Answer handle_file_close(RspSession *session, Fields arguments) {
    Buffer *file = find_file(session, arguments);
    if (!file)
        return fail(session, FILE_NOT_OPEN);
    buffer_free(file);
    buffer_append_text(&session->reply, "F0");
    return ANSWER_REPLY;
}

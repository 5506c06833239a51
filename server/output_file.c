#include "server/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "server/log.h"

enum { NEW_FILE_MODE = 0666 };

bool output_file_check_confined(const char *root, const char *path, Error *error) {
    struct stat status;
    return file_check_below(root, path, error) &&
           (stat(path, &status) != 0 || S_ISREG(status.st_mode) ||
            FAIL(error, "%s: is not a plain file, which is all that a client may write", path));
}

bool output_file_open(OutputFile *output, const char *path, Error *error) {
    const char *name = path ? path : "standard output";
    // O_APPEND lets two ports share a file. O_NONBLOCK refuses a named pipe that has no reader.
    int flags = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
    int file = path ? open(path, flags, NEW_FILE_MODE) : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (file < 0)
        return FAIL(error, "%s: cannot write: %s", name, strerror(errno));
    *output = (OutputFile){.name = strdup(name), .file = file};
    if (!output->name) {
        close(file);
        return FAIL_OUT_OF_MEMORY(error);
    }
    return true;
}

bool output_file_stop_waiting(OutputFile *output, Error *error) {
    return !output->name || relay_open(&output->relay, output->file, output->name, error);
}

static void report_failure(OutputFile *output) {
    log_line("%s: cannot write: %s", output->name, strerror(errno));
    output->failed = true;
}

void output_file_write(OutputFile *output, const uint8_t *bytes, size_t size) {
    while (output->name && !output->failed && size > 0) {
        ssize_t count = write(output->file, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (errno == EAGAIN) {
            if (poll(&(struct pollfd){.fd = output->file, .events = POLLOUT}, 1, -1) < 0)
                report_failure(output);
        } else if (errno != EINTR) {
            report_failure(output);
        }
    }
}

bool output_file_close(OutputFile *output) {
    output->failed |= !relay_close(output->relay);
    output->relay = NULL;
    if (output->name && close(output->file) != 0)
        report_failure(output);
    free(output->name);
    output->name = NULL;
    return !output->failed;
}

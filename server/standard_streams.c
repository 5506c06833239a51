#include "server/standard_streams.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static bool open_output(StandardStreams *streams, uv_loop_t *loop, Error *error) {
    uv_handle_type kind = uv_guess_handle(STDOUT_FILENO);
    if (kind == UV_FILE || kind == UV_TTY)
        return output_file_open(&streams->file, NULL, error);
    streams->output = connection_borrow(loop, STDOUT_FILENO, error);
    return streams->output != NULL;
}

static bool set_originals_aside(Error *error) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    bool ok = (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
               dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) ||
              FAIL(error, "cannot set the standard streams aside: %s", strerror(errno));
    if (nothing >= 0)
        close(nothing);
    return ok;
}

bool standard_streams_open(StandardStreams *streams, uv_loop_t *loop, ConnectionHandler handler,
                           Error *error) {
    streams->input = connection_borrow(loop, STDIN_FILENO, error);
    if (!streams->input || !open_output(streams, loop, error) || !set_originals_aside(error))
        return false;
    if (streams->output)
        connection_start_sending(streams->output, handler);
    connection_start(streams->input, handler);
    return true;
}

void standard_streams_send(StandardStreams *streams, const uint8_t *bytes, size_t size) {
    if (streams->output)
        connection_send(streams->output, bytes, size);
    else
        output_file_write(&streams->file, bytes, size);
}

bool standard_streams_close(StandardStreams *streams) {
    connection_close(streams->output);
    connection_close(streams->input);
    bool is_whole = output_file_close(&streams->file);
    *streams = (StandardStreams){0};
    return is_whole;
}

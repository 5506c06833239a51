#include "server/relay.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/event_loop.h"
#include "server/log.h"

enum { READ_END, WRITE_END };
enum { READ_SIZE = 64 * 1024, LINGER_MS = 1000 };

struct Relay {
    const char *name;
    int file;        // It now leads to `input`,
    int destination; // and used to lead here.
    int input[2];
    int stop[2]; // Closed to end the thread. Copies of `file` may keep `input` from ending.
    uv_thread_t thread;
    Buffer held;
    size_t sent;    // Of those held.
    size_t dropped; // Since the reader last caught up.
    bool has_lost;
    int failure; // The errno value of a write, after which nothing more is sent.
};

// False if nothing was waiting.
static bool take(Relay *relay) {
    uint8_t bytes[READ_SIZE];
    ssize_t count = read(relay->input[READ_END], bytes, sizeof bytes);
    if (count <= 0 || relay->failure)
        return count > 0;
    // Dropping goes on until the reader catches up, so that there is one gap and not many.
    if (relay->dropped > 0 || relay->held.size - relay->sent + (size_t)count > MAX_RELAYED_OUTPUT) {
        if (!relay->has_lost && relay->file != STDERR_FILENO)
            log_line("warning: %s: output is being dropped, because nothing is reading it",
                     relay->name);
        relay->dropped += (size_t)count;
        relay->has_lost = true;
    } else {
        buffer_append(&relay->held, bytes, (size_t)count);
        relay->failure = relay->held.failed ? ENOMEM : 0;
    }
    return true;
}

// The destination is shared with other processes, so it stays blocking. Once it is ready, it has
// room for PIPE_BUF bytes.
static void give(Relay *relay) {
    ssize_t count = write(relay->destination, relay->held.bytes + relay->sent,
                          MIN(relay->held.size - relay->sent, PIPE_BUF));
    if (count < 0 && errno != EINTR && errno != EAGAIN)
        relay->failure = errno;
    relay->sent += (size_t)MAX(count, 0);
    if (relay->sent >= relay->held.size / 2) {
        buffer_drop_front(&relay->held, relay->sent);
        relay->sent = 0;
    }
    if (relay->held.size > 0)
        return;
    if (relay->dropped > 0 && relay->file == STDERR_FILENO)
        buffer_printf(&relay->held,
                      "\nz80dbg: warning: %zu bytes were dropped here, because nothing was "
                      "reading them\n",
                      relay->dropped);
    relay->dropped = 0;
}

static bool has_more_to_give(const Relay *relay) {
    return relay->held.size > 0 && !relay->failure;
}

static void finish(Relay *relay) {
    struct pollfd room = {.fd = relay->destination, .events = POLLOUT};
    while (take(relay))
        continue;
    while (has_more_to_give(relay)) {
        int ready = poll(&room, 1, LINGER_MS);
        if (ready > 0)
            give(relay);
        else if (ready == 0 || errno != EINTR)
            return;
    }
}

static void run(void *context) {
    enum { ROOM, STOP, INPUT };
    Relay *relay = context;
    for (;;) {
        struct pollfd files[] = {
            [ROOM] = {.fd = has_more_to_give(relay) ? relay->destination : -1, .events = POLLOUT},
            [STOP] = {.fd = relay->stop[READ_END], .events = POLLIN},
            [INPUT] = {.fd = relay->input[READ_END], .events = POLLIN},
        };
        if (poll(files, COUNT_OF(files), -1) < 0)
            continue;
        // Giving comes first, so that a reader who keeps up loses nothing.
        if (files[ROOM].revents)
            give(relay);
        else if (files[STOP].revents)
            break;
        else
            take(relay);
    }
    finish(relay);
}

static void destroy(Relay *relay) {
    const int files[] = {relay->destination, relay->input[READ_END], relay->input[WRITE_END],
                         relay->stop[READ_END], relay->stop[WRITE_END]};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i] >= 0)
            close(files[i]);
    buffer_free(&relay->held);
    free(relay);
}

// Makes the relay's file lead where `other` does, and keeps it as inheritable as it was.
static bool redirect(const Relay *relay, int other) {
    int flags = fcntl(relay->file, F_GETFD);
    return dup2(other, relay->file) >= 0 && fcntl(relay->file, F_SETFD, flags) == 0;
}

// Returns a libuv status.
static int start(Relay *relay) {
    relay->destination = fcntl(relay->file, F_DUPFD_CLOEXEC, 0);
    if (relay->destination < 0)
        return uv_translate_sys_error(errno);
    int status = uv_pipe(relay->input, UV_NONBLOCK_PIPE, 0);
    if (status == 0)
        status = uv_pipe(relay->stop, 0, 0);
    if (status == 0 && !redirect(relay, relay->input[WRITE_END]))
        status = uv_translate_sys_error(errno);
    if (status == 0)
        status = uv_thread_create(&relay->thread, run, relay);
    if (status < 0)
        redirect(relay, relay->destination);
    return status;
}

bool relay_open(Relay **relay, int file, const char *name, Error *error) {
    struct stat status;
    *relay = NULL;
    if (fstat(file, &status) != 0 || !(S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)))
        return true;
    Relay *made = malloc(sizeof *made);
    if (!made)
        return FAIL_OUT_OF_MEMORY(error);
    *made = (Relay){.name = name, .file = file, .input = {-1, -1}, .stop = {-1, -1}};
    if (!check_uv(start(made), name, error)) {
        destroy(made);
        return false;
    }
    *relay = made;
    return true;
}

bool relay_close(Relay *relay) {
    if (!relay)
        return true;
    close(relay->stop[WRITE_END]);
    relay->stop[WRITE_END] = -1;
    require_uv(uv_thread_join(&relay->thread));
    bool ok = redirect(relay, relay->destination) && !relay->has_lost && !relay->failure &&
              relay->held.size == 0;
    if (!ok && relay->file != STDERR_FILENO)
        log_line("%s: cannot write: %s", relay->name,
                 relay->failure ? strerror(relay->failure) : "its reader did not take it all");
    destroy(relay);
    return ok;
}

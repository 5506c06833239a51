#include "server/event_loop.h"

#include <stdlib.h>

#include "server/log.h"

bool check_uv(int status, const char *what, Error *error) {
    return status >= 0 || FAIL(error, "%s: %s", what, uv_strerror(status));
}

void require_uv(int status) {
    if (status < 0) {
        log_line("internal error in the event loop: %s", uv_strerror(status));
        abort();
    }
}

static void on_signal(uv_signal_t *handle, int number) {
    EventLoop *loop = handle->data;
    loop->signal_number = number;
    event_loop_stop(loop);
}

static int watch_signal(EventLoop *loop, int number) {
    uv_signal_t *handle = &loop->signals[loop->signal_count];
    struct sigaction inherited;
    // Under nohup, the loss of the terminal is not meant to end the process.
    if (number == SIGHUP && sigaction(number, NULL, &inherited) == 0 &&
        inherited.sa_handler == SIG_IGN)
        return 0;
    int status = uv_signal_init(&loop->uv, handle);
    if (status < 0)
        return status;
    loop->signal_count++;
    handle->data = loop;
    return uv_signal_start(handle, on_signal, number);
}

bool event_loop_open(EventLoop *loop, Error *error) {
    *loop = (EventLoop){0};
    return check_uv(uv_loop_init(&loop->uv), "cannot start the event loop", error);
}

bool event_loop_catch_signals(EventLoop *loop, Error *error) {
    static const int numbers[ENDING_SIGNAL_COUNT] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (!check_uv(watch_signal(loop, numbers[i]), "cannot watch for signals", error))
            return false;
    return true;
}

void event_loop_run(EventLoop *loop) {
    loop->signal_number = 0;
    uv_run(&loop->uv, UV_RUN_DEFAULT);
}

void event_loop_stop(EventLoop *loop) {
    uv_stop(&loop->uv);
}

void event_loop_close(EventLoop *loop) {
    // Signals stay caught while the parts finish, so that a second one does not cut them short.
    for (size_t i = 0; i < loop->signal_count; i++)
        uv_unref((uv_handle_t *)&loop->signals[i]);
    while (uv_run(&loop->uv, UV_RUN_DEFAULT))
        continue;
    for (size_t i = 0; i < loop->signal_count; i++)
        uv_close((uv_handle_t *)&loop->signals[i], NULL);
    uv_run(&loop->uv, UV_RUN_DEFAULT);
    require_uv(uv_loop_close(&loop->uv));
}

#include "server/wiring.h"

#include <sys/stat.h>

#include "server/log.h"

static void print_console(FILE *console, const uint8_t *bytes, size_t size) {
    Buffer text = {0};
    console_to_text(&text, bytes, size);
    fputs(buffer_text(&text), console);
    fflush(console);
    buffer_free(&text);
}

static void on_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    Wiring *wiring = context;
    if (channel == CHANNEL_SERIAL && wiring->serial)
        serial_link_send(wiring->serial, bytes, size);
    else if (channel == CHANNEL_PRINTER)
        output_file_write(&wiring->printer, bytes, size);
    else if (channel == CHANNEL_CONSOLE && wiring->console)
        print_console(wiring->console, bytes, size);
    else if (channel == CHANNEL_LOG && wiring->console)
        log_text((const char *)bytes, size);
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

// Opening an output empties it, which a slip of the hand must not do to an input.
static bool check_not_an_input(const Launch *launch, const char *path, Error *error) {
    bool is_input = is_same_file(path, launch->program) || is_same_file(path, launch->rom) ||
                    is_same_file(path, launch->disk);
    for (size_t i = 0; i < launch->symbols.count; i++)
        is_input = is_input || is_same_file(path, launch->symbols.items[i]);
    return !is_input || FAIL(error, "%s: is also an input; give another file for the output", path);
}

static bool check_confined(const Launch *launch, Error *error) {
    const char *root = launch_confinement(launch);
    return !root ||
           ((!launch->serial || serial_link_check_confined(root, launch->serial, error)) &&
            (!launch->printer || output_file_check_confined(root, launch->printer, error)));
}

bool wiring_open(Wiring *wiring, uv_loop_t *loop, HostedMachine *hosted, Error *error) {
    wiring->target = hosted_machine_target(hosted);
    wiring->client = (Client){.context = wiring, .output = on_output};
    target_attach(wiring->target, &wiring->client);
    const Launch *launch = target_launch(wiring->target);
    if (!check_confined(launch, error) || !check_not_an_input(launch, launch->serial, error) ||
        !check_not_an_input(launch, launch->printer, error))
        return false;
    if (launch->serial && !(wiring->serial = serial_link_open(loop, hosted, launch->serial, error)))
        return false;
    wiring->is_open =
        !launch->printer || output_file_open(&wiring->printer, launch->printer, error);
    return wiring->is_open;
}

bool wiring_close(Wiring *wiring) {
    Error error;
    bool saved = !wiring->is_open || target_write_back(wiring->target, &error);
    if (!saved)
        log_line("%s", error.message);
    if (wiring->target)
        target_detach(wiring->target, &wiring->client);
    bool serial_ok = serial_link_close(wiring->serial);
    return output_file_close(&wiring->printer) && serial_ok && saved;
}

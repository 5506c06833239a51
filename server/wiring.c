#include "server/wiring.h"

#include <string.h>

#include "base/file.h"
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
    for (size_t i = 0; i < MAX_LINKS; i++)
        if (wiring->links[i] && serial_link_purpose(wiring->links[i])->channel == channel)
            serial_link_send(wiring->links[i], bytes, size);
    if (channel == CHANNEL_PRINTER)
        output_file_write(&wiring->printer, bytes, size);
    else if (channel == CHANNEL_SOUND)
        wav_file_write(&wiring->sound, bytes, size);
    else if (channel == CHANNEL_CONSOLE && wiring->console)
        print_console(wiring->console, bytes, size);
    else if (channel == CHANNEL_LOG && wiring->console)
        log_text((const char *)bytes, size);
}

static bool open_link(Wiring *wiring, uv_loop_t *loop, HostedMachine *hosted, size_t index,
                      Error *error) {
    const Launch *launch = target_launch(wiring->target);
    const char *root = launch_confinement(launch);
    LinkRequest request = serial_link_request(wiring->target, index);
    if (!request.destination || (request.channel == CHANNEL_SERIAL && wiring->cable.hosted))
        return true;
    if (serial_cable_far_end(request.destination))
        return FAIL(error, "--%s: '%s' joins only serial ports, in the file of 'serve --config'",
                    request.flag, request.destination);
    if (request.channel != CHANNEL_SERIAL && strcmp(request.destination, "stdio") == 0)
        return FAIL(error, "--%s: give tcp:PORT or pty", request.flag);
    if ((root && !serial_link_check_confined(root, request.destination, error)) ||
        !launch_check_output(launch, request.destination, error))
        return false;
    wiring->links[index] = serial_link_open(loop, hosted, request, error);
    return wiring->links[index] != NULL;
}

static bool check_file(const Launch *launch, const char *path, Error *error) {
    const char *root = launch_confinement(launch);
    return !path || ((!root || output_file_check_confined(root, path, error)) &&
                     launch_check_output(launch, path, error));
}

// The other outputs are open by now, so their files exist.
static bool open_sound(Wiring *wiring, const Launch *launch, Error *error) {
    if (file_is_same(launch->sound, launch->printer) || file_is_same(launch->sound, launch->serial))
        return FAIL(error, "%s: is also another output; give --sound a file of its own",
                    launch->sound);
    return !launch->sound || wav_file_open(&wiring->sound, launch->sound, error);
}

// Only a machine that is served has a root. Its clients must not wait on a pipe's reader, whereas
// a run with no debugger had better wait than lose output.
static bool stop_waiting_if_served(Wiring *wiring, const Launch *launch, Error *error) {
    if (!launch->root)
        return true;
    for (size_t i = 0; i < MAX_LINKS; i++)
        if (!serial_link_stop_waiting(wiring->links[i], error))
            return false;
    return output_file_stop_waiting(&wiring->printer, error);
}

bool wiring_open(Wiring *wiring, uv_loop_t *loop, HostedMachine *hosted, Error *error) {
    wiring->hosted = hosted;
    wiring->target = hosted_machine_target(hosted);
    wiring->client = (Client){.context = wiring, .output = on_output};
    target_attach(wiring->target, &wiring->client);
    const Launch *launch = target_launch(wiring->target);
    if (!check_file(launch, launch->printer, error) || !check_file(launch, launch->sound, error))
        return false;
    for (size_t i = 0; i < MAX_LINKS; i++)
        if (!open_link(wiring, loop, hosted, i, error))
            return false;
    wiring->is_open =
        (!launch->printer || output_file_open(&wiring->printer, launch->printer, error)) &&
        open_sound(wiring, launch, error) && stop_waiting_if_served(wiring, launch, error);
    return wiring->is_open;
}

bool wiring_close(Wiring *wiring) {
    Error error;
    hosted_machine_recall(wiring->hosted);
    bool ok = !wiring->is_open || target_write_back(wiring->target, &error);
    if (!ok)
        log_line("%s", error.message);
    serial_cable_unplug(&wiring->cable);
    if (wiring->target)
        target_detach(wiring->target, &wiring->client);
    for (size_t i = 0; i < MAX_LINKS; i++)
        ok = serial_link_close(wiring->links[i]) && ok;
    ok = wav_file_close(&wiring->sound) && ok;
    return output_file_close(&wiring->printer) && ok;
}

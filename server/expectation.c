#include "server/expectation.h"

#include <string.h>

#include "server/log.h"

static bool is_waiting(const Expectation *expectation) {
    return expectation->text && !expectation->is_met;
}

void expectation_read_console(Expectation *expectation, const uint8_t *bytes, size_t size) {
    if (!is_waiting(expectation))
        return;
    Buffer *recent = &expectation->recent;
    size_t length = strlen(expectation->text);
    console_to_text(recent, bytes, size);
    expectation->is_met = strstr(buffer_text(recent), expectation->text) != NULL;
    if (recent->size > length)
        buffer_drop_front(recent, recent->size - length);
}

// Lines of screen text are not padded, but a prompt such as "Name: " ends in a space.
static bool screen_shows(const char *screen, const char *text) {
    size_t length = strlen(text);
    while (length > 1 && text[length - 1] == ' ')
        length--;
    for (const char *at = screen; (at = strchr(at, text[0])); at++)
        if (strncmp(at, text, length) == 0 && at[length] == '\n')
            return true;
    return strstr(screen, text) != NULL;
}

void expectation_read_screen(Expectation *expectation, const Machine *machine) {
    if (!is_waiting(expectation) || !machine->type->screen_picture)
        return;
    Buffer screen = {0};
    machine->type->screen_text(machine, &screen);
    expectation->is_met = screen_shows(buffer_text(&screen), expectation->text);
    buffer_free(&screen);
}

void expectation_free(Expectation *expectation) {
    buffer_free(&expectation->recent);
}

#include "server/web/page_files.h"

#include <string.h>

// The build makes these, and ends each with a NUL.
extern const unsigned char web_browser_html[], web_browser_css[], web_browser_mjs[],
    web_panel_css[], web_screen_page_mjs[], web_keyboard_mjs[];

static const char HTML[] = "text/html; charset=utf-8";
static const char STYLE[] = "text/css; charset=utf-8";
static const char SCRIPT[] = "text/javascript; charset=utf-8";

static const struct {
    const char *name;
    const char *type;
    const unsigned char *text;
} FILES[] = {
    {"", HTML, web_browser_html},
    {"browser.css", STYLE, web_browser_css},
    {"panel.css", STYLE, web_panel_css},
    {"browser.mjs", SCRIPT, web_browser_mjs},
    {"screen_page.mjs", SCRIPT, web_screen_page_mjs},
    {"keyboard.mjs", SCRIPT, web_keyboard_mjs},
};

bool page_file_find(const char *name, HttpResponse *response) {
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        if (strcmp(name, FILES[i].name) == 0) {
            response->type = FILES[i].type;
            buffer_append_text(&response->body, (const char *)FILES[i].text);
            return true;
        }
    }
    return false;
}

// What the web view answers, by the path that follows the token:
//
//   GET  (nothing), or a file's name     The page.
//   GET  machines                        An array of their names.
//   GET  machines/INDEX/screen?hash=N    As in dap/screen.h.
//   POST machines/INDEX/keys             Types the body, which is written as in debug/keys.h.
#pragma once

#include "server/roster.h"
#include "server/web/http_message.h"

// False if the response is a refusal.
bool web_route(const Roster *roster, const char *path, const HttpRequest *request,
               HttpResponse *response);

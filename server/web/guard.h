// Who may use the web view: a client that knows the token, and is not a page of another site.
#pragma once

#include "base/error.h"
#include "server/web/http_message.h"

enum { TOKEN_BYTES = 16, TOKEN_LENGTH = 2 * TOKEN_BYTES };

typedef struct Guard {
    char token[TOKEN_LENGTH + 1]; // The first folder of every path.
    bool is_loopback;
} Guard;

bool guard_init(Guard *guard, bool is_loopback, Error *error);

// Gives the path that follows "/TOKEN/", or else makes the response a refusal.
bool guard_admit(const Guard *guard, const HttpRequest *request, const char **path,
                 HttpResponse *response);

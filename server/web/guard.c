#include "server/web/guard.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "server/endpoint.h"
#include "server/event_loop.h"

bool guard_init(Guard *guard, bool is_loopback, Error *error) {
    uint8_t bytes[TOKEN_BYTES];
    if (!check_uv(uv_random(NULL, NULL, bytes, sizeof bytes, 0, NULL), "web: cannot make a token",
                  error))
        return false;
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(guard->token + 2 * i, sizeof "ff", "%02x", bytes[i]);
    guard->is_loopback = is_loopback;
    return true;
}

static bool is_port_or_nothing(const char *text) {
    return !*text || (*text == ':' && !text[1 + strspn(text + 1, "0123456789")]);
}

// Another site can point its own name at this address, so the only name allowed is localhost.
// The port is free to differ, as it does through a tunnel.
static bool is_own_host(const Guard *guard, const char *host) {
    bool is_v6 = *host == '[';
    const char *name = host + is_v6;
    size_t length = strcspn(name, is_v6 ? "]" : ":");
    char text[INET6_ADDRSTRLEN];
    if (length >= sizeof text || (is_v6 && !name[length]) ||
        !is_port_or_nothing(name + length + is_v6))
        return false;
    snprintf(text, sizeof text, "%.*s", (int)length, name);
    Endpoint address;
    if ((is_v6 ? uv_ip6_addr(text, 0, &address.v6) : uv_ip4_addr(text, 0, &address.v4)) < 0)
        return !is_v6 && text_is_word(name, length, "localhost");
    return !guard->is_loopback || endpoint_is_loopback(&address);
}

static bool is_own_origin(const char *origin, const char *host) {
    static const char scheme[] = "http://";
    return strncmp(origin, scheme, strlen(scheme)) == 0 &&
           strcmp(origin + strlen(scheme), host) == 0;
}

// It takes as long whichever digits are wrong.
static bool starts_with_token(const Guard *guard, const char *path) {
    if (strlen(path) < TOKEN_LENGTH + 2 || path[0] != '/' || path[TOKEN_LENGTH + 1] != '/')
        return false;
    volatile unsigned difference = 0;
    for (size_t i = 0; i < TOKEN_LENGTH; i++)
        difference |= (unsigned char)(path[i + 1] ^ guard->token[i]);
    return difference == 0;
}

bool guard_admit(const Guard *guard, const HttpRequest *request, const char **path,
                 HttpResponse *response) {
    if (!request->host || !is_own_host(guard, request->host))
        return http_refuse(response, STATUS_FORBIDDEN,
                           "the Host header must be localhost or this server's IP address");
    if (request->origin && !is_own_origin(request->origin, request->host))
        return http_refuse(response, STATUS_FORBIDDEN,
                           "the Origin header names another site, which may not use this page");
    if (!starts_with_token(guard, request->path))
        return http_refuse(response, STATUS_FORBIDDEN,
                           "the token is missing or wrong; open the whole address that z80dbg "
                           "printed when it started");
    *path = request->path + TOKEN_LENGTH + 2;
    return true;
}

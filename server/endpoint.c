#include "server/endpoint.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

enum { LOOPBACK_NETWORK = 127 };

Endpoint endpoint_loopback(uint16_t port) {
    return (Endpoint){.v4 = {.sin_family = AF_INET,
                             .sin_port = htons(port),
                             .sin_addr.s_addr = htonl(INADDR_LOOPBACK)}};
}

static bool resolve(const char *host, uint16_t port, Endpoint *endpoint, Error *error) {
    // Some systems list ::1 first for localhost, where a client that uses 127.0.0.1 finds nothing.
    if (!*host || strcmp(host, "localhost") == 0) {
        *endpoint = endpoint_loopback(port);
        return true;
    }
    struct addrinfo *found;
    int status = getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (status != 0)
        return FAIL(error, "cannot find the host '%s': %s", host, gai_strerror(status));
    memcpy(endpoint, found->ai_addr, MIN(sizeof *endpoint, found->ai_addrlen));
    freeaddrinfo(found);
    if (endpoint->any.sa_family == AF_INET6)
        endpoint->v6.sin6_port = htons(port);
    else
        endpoint->v4.sin_port = htons(port);
    return true;
}

bool endpoint_parse(const char *text, Endpoint *endpoint, Error *error) {
    const char *colon = strrchr(text, ':');
    uint32_t port;
    if (!number_parse(colon ? colon + 1 : text, &port) || port > UINT16_MAX)
        return FAIL(error, "'%s' is not [HOST:]PORT with a port from 0 to 65535", text);
    size_t length = colon ? (size_t)(colon - text) : 0;
    bool bracketed = length >= 2 && text[0] == '[' && text[length - 1] == ']';
    char *host = bracketed ? strndup(text + 1, length - 2) : strndup(text, length);
    if (!host)
        return FAIL_OUT_OF_MEMORY(error);
    bool ok = resolve(host, port, endpoint, error);
    free(host);
    return ok;
}

bool endpoint_is_loopback(const Endpoint *endpoint) {
    if (endpoint->any.sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&endpoint->v6.sin6_addr);
    return ntohl(endpoint->v4.sin_addr.s_addr) >> 24 == LOOPBACK_NETWORK;
}

uint16_t endpoint_port(const Endpoint *endpoint) {
    return ntohs(endpoint->any.sa_family == AF_INET6 ? endpoint->v6.sin6_port
                                                     : endpoint->v4.sin_port);
}

EndpointName endpoint_name(const Endpoint *endpoint) {
    EndpointName name;
    char host[INET6_ADDRSTRLEN] = "?";
    bool is_v6 = endpoint->any.sa_family == AF_INET6;
    if (is_v6)
        inet_ntop(AF_INET6, &endpoint->v6.sin6_addr, host, sizeof host);
    else
        inet_ntop(AF_INET, &endpoint->v4.sin_addr, host, sizeof host);
    snprintf(name.text, sizeof name.text, is_v6 ? "[%s]:%u" : "%s:%u", host,
             (unsigned)endpoint_port(endpoint));
    return name;
}

// A TCP address, as the user writes it: [HOST:]PORT, with an IPv6 host in brackets.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>

#include "base/error.h"

typedef union Endpoint {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} Endpoint;

typedef struct EndpointName {
    char text[INET6_ADDRSTRLEN + sizeof "[]:65535"];
} EndpointName;

Endpoint endpoint_loopback(uint16_t port);

// With no host it is on loopback. A host name is looked up at once.
bool endpoint_parse(const char *text, Endpoint *endpoint, Error *error);

bool endpoint_is_loopback(const Endpoint *endpoint);
uint16_t endpoint_port(const Endpoint *endpoint);
EndpointName endpoint_name(const Endpoint *endpoint);

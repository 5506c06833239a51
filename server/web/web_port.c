#include "server/web/web_port.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/log.h"
#include "server/web/guard.h"
#include "server/web/http_server.h"
#include "server/web/routes.h"

struct WebPort {
    const Roster *roster;
    HttpServer *server;
    Guard guard;
    char url[sizeof "http:////" + sizeof(EndpointName) + TOKEN_LENGTH];
};

static void answer(void *context, const HttpRequest *request, HttpResponse *response) {
    const WebPort *port = context;
    const char *path;
    if (guard_admit(&port->guard, request, &path, response))
        web_route(port->roster, path, request, response);
}

// A browser will not visit the address that stands for every interface.
static Endpoint for_a_browser(Endpoint endpoint) {
    if (endpoint.any.sa_family == AF_INET && endpoint.v4.sin_addr.s_addr == htonl(INADDR_ANY))
        return endpoint_loopback(endpoint_port(&endpoint));
    if (endpoint.any.sa_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&endpoint.v6.sin6_addr))
        endpoint.v6.sin6_addr = in6addr_loopback;
    return endpoint;
}

WebPort *web_port_open(uv_loop_t *loop, const Roster *roster, const Endpoint *endpoint,
                       Error *error) {
    WebPort *port = calloc(1, sizeof *port);
    if (!port) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    port->roster = roster;
    if (guard_init(&port->guard, endpoint_is_loopback(endpoint), error))
        port->server = http_server_open(loop, endpoint, (HttpHandler){port, answer}, error);
    if (!port->server) {
        free(port);
        return NULL;
    }
    Endpoint address = for_a_browser(*web_port_endpoint(port));
    snprintf(port->url, sizeof port->url, "http://%s/%s/", endpoint_name(&address).text,
             port->guard.token);
    log_line("the screen is at %s", port->url);
    return port;
}

const Endpoint *web_port_endpoint(const WebPort *port) {
    return http_server_endpoint(port->server);
}

const char *web_port_url(const WebPort *port) {
    return port->url;
}

void web_port_close(WebPort *port) {
    if (port)
        http_server_close(port->server);
    free(port);
}

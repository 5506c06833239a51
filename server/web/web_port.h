// The port that shows each hosted machine's screen and keyboard in a browser. A page is not a
// debugger: it neither runs nor stops a machine.
#pragma once

#include "server/endpoint.h"
#include "server/roster.h"

typedef struct WebPort WebPort;

// Logs the page's address. The roster is borrowed.
WebPort *web_port_open(uv_loop_t *loop, const Roster *roster, const Endpoint *endpoint,
                       Error *error);
const Endpoint *web_port_endpoint(const WebPort *port);

// The page's address, with its token.
const char *web_port_url(const WebPort *port);

// Takes NULL.
void web_port_close(WebPort *port);

// The files of the screen page, built in from dap/vscode/page/.
#pragma once

#include "server/web/http_message.h"

// Makes the named file the response, if there is one. The page itself is named "".
bool page_file_find(const char *name, HttpResponse *response);

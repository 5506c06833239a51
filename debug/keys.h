// The text of --keys and `monitor keys`: characters, \n, and names in braces such as {stop},
// {ctrl+c} and {wait 2}.
#pragma once

#include "debug/target.h"

// Types all of the text or, if any of it is wrong for this machine, none.
bool keys_type(Target *target, const char *text, Error *error);

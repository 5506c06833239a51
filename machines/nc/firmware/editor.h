// The line editor behind editbuf and readbuf.
#pragma once

#include "machines/nc/firmware/routine.h"

NcStart nc_editbuf, nc_readbuf;
NcFinish nc_edit_until_done;

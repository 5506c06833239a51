// Listing the directory: setdta, findfirst and findnext.
#pragma once

#include "machines/nc/firmware/entry.h"
#include "machines/nc/firmware/file_store.h"

// The firmware's own file information block, d_findinfobuf.
enum { NC_VAR_D_FINDINFOBUF = 0xB1DE };

// Writes the file's information block, which opens with its name, to d_findinfobuf.
void nc_describe_in_findinfobuf(Machine *machine, const NcFile *file);

NcStart nc_setdta, nc_findfirst, nc_findnext;

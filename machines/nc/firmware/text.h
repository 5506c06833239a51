// The routines that print, and that set the window, the cursor and the style.
#pragma once

#include "machines/nc/firmware/routine.h"

// Prints the firmware's own text as textout does.
void nc_text_print(Machine *machine, const char *text);

NcStart nc_txtoutput, nc_txtwrchar, nc_textout, nc_textoutcount, nc_col1, nc_col1text;
NcStart nc_txtclearwindow, nc_txtgetwindow, nc_txtsetwindow;
NcStart nc_txtcuroff, nc_txtcuron, nc_txtgetcursor, nc_txtsetcursor;
NcStart nc_txtboldoff, nc_txtboldon, nc_txtinverseoff, nc_txtinverseon;
NcStart nc_txtunderlineoff, nc_txtunderlineon;

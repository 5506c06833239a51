#include "machines/nc/firmware/console.h"

#include "machines/nc/firmware/editor.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/macros.h"
#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/text.h"
#include "machines/nc/firmware/ticker.h"

const NcEntry nc_console_entries[] = {
    {"editbuf", 0xB800, nc_editbuf, nc_edit_until_done, "", "", ""},
    {"kmcharreturn", 0xB803, nc_kmcharreturn, NULL, "", "", ""},
    {"kmreadkbd", 0xB806, nc_kmreadkbd, NULL, "", "", ""},
    {"kmsetexpand", 0xB809, nc_kmsetexpand, NULL, "", "", ""},
    {"kmsettickcount", 0xB80C, nc_kmsettickcount, NULL, "", "", ""},
    {"kmwaitkbd", 0xB80F, NULL, nc_kmwaitkbd, "", "", ""},
    {"readbuf", 0xB812, nc_readbuf, nc_edit_until_done, "", "", ""},
    {"testescape", 0xB815, nc_testescape, nc_testescape_confirm, "", "", ""},
    {"col1", 0xB818, nc_col1, NULL, "", "", ""},
    {"col1text", 0xB81B, nc_col1text, NULL, "", "", ""},
    {"textout", 0xB81E, nc_textout, NULL, "", "", ""},
    {"textoutcount", 0xB821, nc_textoutcount, NULL, "", "", ""},
    {"txtclearwindow", 0xB824, nc_txtclearwindow, NULL, "", "", ""},
    {"txtcuroff", 0xB827, nc_txtcuroff, NULL, "", "", ""},
    {"txtcuron", 0xB82A, nc_txtcuron, NULL, "", "", ""},
    {"txtgetcursor", 0xB82D, nc_txtgetcursor, NULL, "", "", ""},
    {"txtgetwindow", 0xB830, nc_txtgetwindow, NULL, "", "", ""},
    {"txtoutput", 0xB833, nc_txtoutput, NULL, "", "", ""},
    {"txtsetcursor", 0xB836, nc_txtsetcursor, NULL, "", "", ""},
    {"txtsetwindow", 0xB839, nc_txtsetwindow, NULL, "", "", ""},
    {"txtwrchar", 0xB83C, nc_txtwrchar, NULL, "", "", ""},
    {"txtboldoff", 0xB83F, nc_txtboldoff, NULL, "", "", ""},
    {"txtboldon", 0xB842, nc_txtboldon, NULL, "", "", ""},
    {"txtinverseoff", 0xB845, nc_txtinverseoff, NULL, "", "", ""},
    {"txtinverseon", 0xB848, nc_txtinverseon, NULL, "", "", ""},
    {"txtunderlineoff", 0xB84B, nc_txtunderlineoff, NULL, "", "", ""},
    {"txtunderlineon", 0xB84E, nc_txtunderlineon, NULL, "", "", ""},
    {"padgetticker", 0xB872, nc_padgetticker, NULL, "", "", ""},
    {"kmgetyellow", 0xB8D2, nc_kmgetyellow, NULL, "", "", ""},
    {"kmsetyellow", 0xB8D5, nc_kmsetyellow, NULL, "", "", ""},
    {"padgetversion", 0xB8DE, nc_padgetversion, NULL, "", "", ""},
    {"kmreadchar", 0xB9B3, nc_kmreadkbd, NULL, "", "", ""},
    {0},
};

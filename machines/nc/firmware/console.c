#include "machines/nc/firmware/console.h"

#include "machines/nc/firmware/editor.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/macros.h"
#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/text.h"
#include "machines/nc/firmware/ticker.h"

const NcEntry nc_console_entries[] = {
    {"editbuf", 0xB800, nc_editbuf, nc_edit_until_done, "HL=buffer:string B=size:decimal A=flags",
     "carry=accepted zero=empty BC=token HL=text:string", "AF"},
    {"kmcharreturn", 0xB803, nc_kmcharreturn, NULL, "BC=token:char", "", ""},
    {"kmreadkbd", 0xB806, nc_kmreadkbd, NULL, "", "carry=ready ?BC=token:char", "AF"},
    {"kmsetexpand", 0xB809, nc_kmsetexpand, NULL, "BC=token HL=macro:pointer", "carry=ok", "AF"},
    {"kmsettickcount", 0xB80C, nc_kmsettickcount, NULL, "HL=first:decimal DE=period:decimal", "",
     ""},
    {"kmwaitkbd", 0xB80F, NULL, nc_kmwaitkbd, "", "carry=ready BC=token:char", "AF"},
    {"readbuf", 0xB812, nc_readbuf, nc_edit_until_done, "HL=buffer:pointer B=size:decimal",
     "carry=accepted zero=empty BC=token HL=text:string", "AF"},
    {"testescape", 0xB815, nc_testescape, nc_testescape_confirm, "", "carry=continue", "F"},
    {"col1", 0xB818, nc_col1, NULL, "", "", "AF"},
    {"col1text", 0xB81B, nc_col1text, NULL, "HL=text:string", "", "AF"},
    {"textout", 0xB81E, nc_textout, NULL, "HL=text:string", "", "AF"},
    {"textoutcount", 0xB821, nc_textoutcount, NULL, "HL=text:string", "B=count:decimal", "AF"},
    {"txtclearwindow", 0xB824, nc_txtclearwindow, NULL, "", "", "AF"},
    {"txtcuroff", 0xB827, nc_txtcuroff, NULL, "", "", ""},
    {"txtcuron", 0xB82A, nc_txtcuron, NULL, "", "", ""},
    {"txtgetcursor", 0xB82D, nc_txtgetcursor, NULL, "", "H=column:decimal L=row:decimal", "AF"},
    {"txtgetwindow", 0xB830, nc_txtgetwindow, NULL, "",
     "carry=smaller H=left:decimal L=top:decimal D=right:decimal E=bottom:decimal", "AF"},
    {"txtoutput", 0xB833, nc_txtoutput, NULL, "A=character:char", "", ""},
    {"txtsetcursor", 0xB836, nc_txtsetcursor, NULL, "H=column:decimal L=row:decimal", "", "AF"},
    {"txtsetwindow", 0xB839, nc_txtsetwindow, NULL,
     "H=left:decimal L=top:decimal D=right:decimal E=bottom:decimal", "", "AF"},
    {"txtwrchar", 0xB83C, nc_txtwrchar, NULL, "A=character:char", "", ""},
    {"txtboldoff", 0xB83F, nc_txtboldoff, NULL, "", "", ""},
    {"txtboldon", 0xB842, nc_txtboldon, NULL, "", "", ""},
    {"txtinverseoff", 0xB845, nc_txtinverseoff, NULL, "", "", ""},
    {"txtinverseon", 0xB848, nc_txtinverseon, NULL, "", "", ""},
    {"txtunderlineoff", 0xB84B, nc_txtunderlineoff, NULL, "", "", ""},
    {"txtunderlineon", 0xB84E, nc_txtunderlineon, NULL, "", "", ""},
    {"padgetticker", 0xB872, nc_padgetticker, NULL, "", "HL=ticker:pointer", "AF"},
    {"kmgetyellow", 0xB8D2, nc_kmgetyellow, NULL, "", "carry=pending BC=token", "AF"},
    {"kmsetyellow", 0xB8D5, nc_kmsetyellow, NULL, "BC=token", "", "AF"},
    {"padgetversion", 0xB8DE, nc_padgetversion, NULL, "", "HL=version:decimal", "AF"},
    {"kmreadchar", 0xB9B3, nc_kmreadkbd, NULL, "", "carry=ready ?BC=token:char", "AF"},
    {0},
};

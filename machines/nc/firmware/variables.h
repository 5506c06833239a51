// The documented system variables, which live in RAM page 42.
//
// Programs can write anything to them, so every reader must accept every value.
#pragma once

#include "machines/nc/board.h"

enum {
    NC_SYSTEM_PAGE = NC_RAM + 2,
    NC_SYSTEM_START = 0xB000, // From here to the end of the page belongs to the firmware.
    NC_SYSTEM_END = 0xC000,
};

// The variables that the firmware itself uses, by their documented names.
typedef enum NcVariable {
    NC_VAR_COPYOFMMU0 = 0xB000,
    NC_VAR_GOTCONTEXT = 0xB004,
    NC_VAR_SAVEPEARLMMU = 0xB005,
    NC_VAR_SAVEAF = 0xB00A,
    NC_VAR_SAVEMMU0 = 0xB022,
    NC_VAR_KBDSTATE1 = 0xB08D,
    NC_VAR_KBDSTATE2 = 0xB097,
    NC_VAR_PADKEYBUF = 0xB0A1,
    NC_VAR_PADNEXTIN = 0xB0E1,
    NC_VAR_PADNEXTOUT = 0xB0E2,
    NC_VAR_PADBUFEMPTY = 0xB0E3,
    NC_VAR_CAPS_STATE = 0xB0E8,
    NC_VAR_JUSTSWITCHEDON = 0xB0EA,
    NC_VAR_PADSERBUF = 0xB0EB,
    NC_VAR_PADSERNEXTIN = 0xB10B,
    NC_VAR_PADSERNEXTOUT = 0xB10C,
    NC_VAR_PADSERBUFEMPTY = 0xB10D,
    NC_VAR_PADSERIN_XOFF = 0xB10E,
    NC_VAR_PADSEROUT_XOFF = 0xB10F,
    NC_VAR_DISABLEXONXOFF = 0xB110,
    NC_VAR_ACKIRQ = 0xB111,
    NC_VAR_RPTDELAY = 0xB112,
    NC_VAR_RPTRATE = 0xB113,
    NC_VAR_RPTTIMER = 0xB114,
    NC_VAR_KEYTOREPEAT = 0xB115,
    NC_VAR_RTCBUF = 0xB117,
    NC_VAR_D_ALARMDAY = 0xB124,
    NC_VAR_ALARMHAPPENED = 0xB12A,
    NC_VAR_SOUNDCOUNTER = 0xB12C,
    NC_VAR_POWEROFFMINUTES = 0xB132,
    NC_VAR_MINUTESLEFT = 0xB133,
    NC_VAR_MINUTECOUNTER = 0xB134,
    NC_VAR_EVENTHAPPENED = 0xB136,
    NC_VAR_PRESERVECONTEXT = 0xB137,
    NC_VAR_DONTPRESERVECONTEXT = 0xB138,
    NC_VAR_MAINPROG = 0xB139,
    NC_VAR_CURRENTPRINTER = 0xB13A,
    NC_VAR_LASTSECOND = 0xB13E,
    NC_VAR_D_DATEBUF = 0xB150,
    NC_VAR_D_ASCIITIME = 0xB162,
    NC_VAR_D_ROW = 0xB202,
    NC_VAR_D_COL = 0xB203,
    NC_VAR_D_WINTOP = 0xB204,
    NC_VAR_D_WINLEFT = 0xB205,
    NC_VAR_D_WINHEIGHT = 0xB206,
    NC_VAR_D_WINWIDTH = 0xB207,
    NC_VAR_D_WINSET = 0xB208,
    NC_VAR_D_STATE = 0xB209,
    NC_VAR_D_KMCHARRET = 0xB251,
    NC_VAR_D_YELLOW = 0xB257,
    NC_VAR_D_KMEXPLEN = 0xB259,
    NC_VAR_D_KMEXPPTR = 0xB25A,
    NC_VAR_D_EXPBUFFER = 0xB25C,
    NC_VAR_D_EXPBUFPTR = 0xB25E,
    NC_VAR_D_EXPBUFEND = 0xB260,
    NC_VAR_MACRO_BUF = 0xB2A1,
    NC_VAR_TICKCOUNT = 0xB3BB,
    NC_VAR_TICKSLEFTUNTILEVENT = 0xB3BF,
    NC_VAR_TICKRELOADVALUE = 0xB3C1,
    NC_VAR_TICKEVENTPENDING = 0xB3C3,
    NC_VAR_COUNTDOWNTIMER = 0xB3C4,
    NC_VAR_PRINTFAILED = 0xB3DF,
} NcVariable;

// These reach page 42 wherever it is mapped. Watchpoints see the writes while it is in its slot.
uint8_t nc_get(const Machine *machine, uint16_t variable);
uint16_t nc_get_word(const Machine *machine, uint16_t variable);
void nc_set(Machine *machine, uint16_t variable, uint8_t value);
void nc_set_word(Machine *machine, uint16_t variable, uint16_t value);

// The byte of page 42 that belongs at this address. The page runs on in one piece.
uint8_t *nc_system_byte(const Machine *machine, uint16_t address);

void nc_variable_symbols(FirmwareSymbolVisitor *visit, void *context);

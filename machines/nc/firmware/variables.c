#include "machines/nc/firmware/variables.h"

typedef struct Variable {
    const char *name;
    uint16_t address;
    uint16_t size;
} Variable;

// Where names share an address, the narrowest comes first.
static const Variable variables[] = {
    {"copyofmmu0", NC_VAR_COPYOFMMU0, 1},
    {"copyofmmu1", 0xB001, 1},
    {"copyofmmu2", 0xB002, 1},
    {"copyofmmu3", 0xB003, 1},
    {"gotcontext", NC_VAR_GOTCONTEXT, 1},
    {"__savepearlmmu", NC_VAR_SAVEPEARLMMU, 1},
    {"__saveaf", 0xB006, 2},
    {"__savehl", 0xB008, 2},
    {"saveaf", NC_VAR_SAVEAF, 2},
    {"savebc", 0xB00C, 2},
    {"savede", 0xB00E, 2},
    {"savehl", 0xB010, 2},
    {"saveix", 0xB012, 2},
    {"saveiy", 0xB014, 2},
    {"savepc", 0xB016, 2},
    {"savesp", 0xB018, 2},
    {"saveafdash", 0xB01A, 2},
    {"savebcdash", 0xB01C, 2},
    {"savededash", 0xB01E, 2},
    {"savehldash", 0xB020, 2},
    {"savemmu0", NC_VAR_SAVEMMU0, 1},
    {"savemmu1", 0xB023, 1},
    {"savemmu2", 0xB024, 1},
    {"savemmu3", 0xB025, 1},
    {"savecritpc", 0xB026, 2},
    {"savecritsp", 0xB028, 2},
    {"savingcontext", 0xB02A, 1},
    {"nmimagic", 0xB02B, 4},
    {"nmichksums", 0xB02F, 8},
    {"criticalpc", 0xB037, 2},
    {"criticalsp", 0xB039, 2},
    {"diagnostics", 0xB08B, 1},
    {"initstack", 0xB08B, 1},
    {"saveprinstat", 0xB08C, 1},
    {"kbdstate1", NC_VAR_KBDSTATE1, 10},
    {"kbdstate2", NC_VAR_KBDSTATE2, 10},
    {"padkeybuf", NC_VAR_PADKEYBUF, 64},
    {"padnextin", NC_VAR_PADNEXTIN, 1},
    {"padnextout", NC_VAR_PADNEXTOUT, 1},
    {"padbufempty", NC_VAR_PADBUFEMPTY, 1},
    {"lastkbdstate", 0xB0E4, 2},
    {"thiskbdstate", 0xB0E6, 2},
    {"caps_state", NC_VAR_CAPS_STATE, 1},
    {"savecaps", 0xB0E9, 1},
    {"justswitchedon", NC_VAR_JUSTSWITCHEDON, 1},
    {"padserbuf", NC_VAR_PADSERBUF, 32},
    {"padsernextin", NC_VAR_PADSERNEXTIN, 1},
    {"padsernextout", NC_VAR_PADSERNEXTOUT, 1},
    {"padserbufempty", NC_VAR_PADSERBUFEMPTY, 1},
    {"padserin_xoff", NC_VAR_PADSERIN_XOFF, 1},
    {"padserout_xoff", NC_VAR_PADSEROUT_XOFF, 1},
    {"disablexonxoff", NC_VAR_DISABLEXONXOFF, 1},
    {"ackirq", NC_VAR_ACKIRQ, 1},
    {"rptdelay", NC_VAR_RPTDELAY, 1},
    {"rptrate", NC_VAR_RPTRATE, 1},
    {"rpttimer", NC_VAR_RPTTIMER, 1},
    {"keytorepeat", NC_VAR_KEYTOREPEAT, 1},
    {"rptkeystates", 0xB116, 1},
    {"rtcbuf", NC_VAR_RTCBUF, 13},
    {"d_alarmday", NC_VAR_D_ALARMDAY, 6},
    {"alarmhappened", NC_VAR_ALARMHAPPENED, 1},
    {"alarmhappenedgotmsg", 0xB12B, 1},
    {"soundcounter", NC_VAR_SOUNDCOUNTER, 1},
    {"soundptr", 0xB12D, 2},
    {"soundrepcount", 0xB12F, 1},
    {"soundrepptr", 0xB130, 2},
    {"poweroffminutes", NC_VAR_POWEROFFMINUTES, 1},
    {"minutesleft", NC_VAR_MINUTESLEFT, 1},
    {"minutecounter", NC_VAR_MINUTECOUNTER, 2},
    {"eventhappened", NC_VAR_EVENTHAPPENED, 1},
    {"preservecontext", NC_VAR_PRESERVECONTEXT, 1},
    {"dontpreservecontext", NC_VAR_DONTPRESERVECONTEXT, 1},
    {"mainprog", NC_VAR_MAINPROG, 1},
    {"currentprinter", NC_VAR_CURRENTPRINTER, 1},
    {"currentmenu", 0xB13B, 2},
    {"wasmenusel", 0xB13D, 1},
    {"lastsecond", NC_VAR_LASTSECOND, 1},
    {"clockon", 0xB13F, 1},
    {"sdumpname", 0xB140, 4},
    {"d_workspace", 0xB148, 8},
    {"d_datebuf", NC_VAR_D_DATEBUF, 18},
    {"d_asciitime", NC_VAR_D_ASCIITIME, 12},
    {"currentcfg", 0xB16E, 76},
    {"g_outstream", 0xB1BA, 1},
    {"g_h_outfile", 0xB1BB, 2},
    {"g_pos", 0xB1BD, 1},
    {"def_fname", 0xB1CE, 15},
    {"def_first", 0xB1DD, 1},
    {"d_findinfobuf", 0xB1DE, 36},
    {"d_row", NC_VAR_D_ROW, 1},
    {"d_colrow", 0xB202, 2},
    {"d_thisstream", 0xB202, 8},
    {"d_col", NC_VAR_D_COL, 1},
    {"d_wintop", NC_VAR_D_WINTOP, 1},
    {"d_winlefttop", 0xB204, 2},
    {"d_winleft", NC_VAR_D_WINLEFT, 1},
    {"d_winheight", NC_VAR_D_WINHEIGHT, 1},
    {"d_winsize", 0xB206, 2},
    {"d_winwidth", NC_VAR_D_WINWIDTH, 1},
    {"d_winset", NC_VAR_D_WINSET, 1},
    {"d_state", NC_VAR_D_STATE, 1},
    {"d_rowcount", 0xB20A, 1},
    {"d_colrowcount", 0xB20A, 2},
    {"d_colcount", 0xB20B, 1},
    {"d_stream", 0xB20C, 1},
    {"d_fastpos", 0xB20D, 2},
    {"d_streamwsp", 0xB20F, 64},
    {"d_dateptr", 0xB24F, 2},
    {"d_kmcharret", NC_VAR_D_KMCHARRET, 2},
    {"d_kstate", 0xB253, 2},
    {"d_caslocks", 0xB255, 1},
    {"d_sticky", 0xB256, 1},
    {"d_yellow", NC_VAR_D_YELLOW, 1},
    {"d_calcmode", 0xB258, 1},
    {"d_kmexplen", NC_VAR_D_KMEXPLEN, 1},
    {"d_kmexpptr", NC_VAR_D_KMEXPPTR, 2},
    {"d_expbuffer", NC_VAR_D_EXPBUFFER, 2},
    {"d_expbufptr", NC_VAR_D_EXPBUFPTR, 2},
    {"d_expbufend", NC_VAR_D_EXPBUFEND, 2},
    {"macro_buf", NC_VAR_MACRO_BUF, 256},
    {"fs_clicat", 0xB3A7, 1},
    {"fs_showsizes", 0xB3A8, 1},
    {"fs_showsys", 0xB3A9, 1},
    {"fs_curfile", 0xB3AA, 1},
    {"fs_topleftfile", 0xB3AB, 1},
    {"fs_numcols", 0xB3AC, 1},
    {"fs_colwidth", 0xB3AD, 1},
    {"fs_numshown", 0xB3AE, 1},
    {"fs_maxfiles", 0xB3AF, 1},
    {"fs_handle", 0xB3B0, 2},
    {"fs_numfilerows", 0xB3B2, 1},
    {"fs_startlist", 0xB3B3, 2},
    {"fs_startdir", 0xB3B5, 2},
    {"fs_endlist", 0xB3B7, 2},
    {"fs_numfiles", 0xB3B9, 1},
    {"fs_lastshown", 0xB3BA, 1},
    {"tickcount", NC_VAR_TICKCOUNT, 4},
    {"ticksleftuntilevent", NC_VAR_TICKSLEFTUNTILEVENT, 2},
    {"tickreloadvalue", NC_VAR_TICKRELOADVALUE, 2},
    {"tickeventpending", NC_VAR_TICKEVENTPENDING, 1},
    {"countdowntimer", NC_VAR_COUNTDOWNTIMER, 2},
    {"savestream", 0xB3C6, 1},
    {"password", 0xB3C7, 5},
    {"pwbuf", 0xB3CC, 5},
    {"realpwbuf", 0xB3D1, 5},
    {"haspassword", 0xB3D6, 1},
    {"passwdlen", 0xB3D7, 1},
    {"passwordlocked", 0xB3D8, 1},
    {"editingsecret", 0xB3D9, 1},
    {"inmenu", 0xB3DA, 1},
    {"macro_count", 0xB3DB, 1},
    {"recording", 0xB3DC, 1},
    {"macro_token", 0xB3DD, 2},
    {"printfailed", NC_VAR_PRINTFAILED, 1},
    {"wasmemoryerr", 0xB3E0, 1},
    {"inprotext", 0xB3E1, 1},
};

uint8_t *nc_system_byte(const Machine *machine, uint16_t address) {
    return nc_ram(machine) + (NC_SYSTEM_PAGE - NC_RAM) * NC_PAGE_SIZE + address % NC_PAGE_SIZE;
}

uint8_t nc_get(const Machine *machine, uint16_t variable) {
    return *nc_system_byte(machine, variable);
}

uint16_t nc_get_word(const Machine *machine, uint16_t variable) {
    return make_pair(nc_get(machine, variable + 1), nc_get(machine, variable));
}

void nc_set(Machine *machine, uint16_t variable, uint8_t value) {
    if (address_bank(bus_locate(&machine->bus, variable)) == NC_SYSTEM_PAGE)
        bus_write(&machine->bus, variable, value);
    else
        *nc_system_byte(machine, variable) = value;
}

void nc_set_word(Machine *machine, uint16_t variable, uint16_t value) {
    nc_set(machine, variable, low_byte(value));
    nc_set(machine, variable + 1, high_byte(value));
}

void nc_variable_symbols(FirmwareSymbolVisitor *visit, void *context) {
    for (const Variable *at = variables; at < variables + COUNT_OF(variables); at++)
        visit(context, &(FirmwareSymbol){at->name, address_in_bank(NC_SYSTEM_PAGE, at->address),
                                         at->size, false});
}

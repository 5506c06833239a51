/* The NC100's firmware calls, as nc100.s wraps them for SDCC's default calling convention.
 *
 * The firmware pages its ROM over the card during a call. A pointer to const may point anywhere,
 * because the wrapper copies what it points to. Any other pointer must be below C000, as every
 * variable is. A bool result is true for success unless its comment says otherwise.
 *
 * z80dbg's built-in firmware may not have every routine: see docs/nc100-firmware.md. */
#ifndef NC100_H
#define NC100_H

#include <stdbool.h>
#include <stdint.h>

#if __SDCCCALL != 1
#error "nc100.s needs --sdcccall 1, which is the default from SDCC 4.2 on"
#endif

/* The keyboard. A token below 0x100 is a character. */
enum {
    NC_NO_KEY = -1,
    NC_RETURN = 0x000D,
    NC_DELETE_LEFT = 0x027F,
    NC_UP = 0x02F0,
    NC_DOWN = 0x02F1,
    NC_LEFT = 0x02F2,
    NC_RIGHT = 0x02F3,
    NC_STOP = 0x02FC, /* A yellow event reads as Stop too, and the program must then return. */
    NC_TICK = 0x03AD,
};
int nc_kmwaitkbd(void);
int nc_kmreadkbd(void);  /* A token, or NC_NO_KEY. */
int nc_kmreadchar(void); /* The same, and screen dumps work. */
void nc_kmcharreturn(int token);
bool nc_kmsetexpand(int token, const char *text); /* The first 63 characters are kept. */
void nc_kmsettickcount(uint16_t first, uint16_t interval);
int nc_kmgetyellow(void); /* The pending event, or 0. */
void nc_kmsetyellow(int token);
bool nc_testescape(void); /* False if the user has pressed Stop twice. */

/* The line editor. The buffer holds `length` characters and a zero. False means Stop. */
enum { NC_EDIT_HIDDEN = 0x08, NC_EDIT_TRIM = 0x10, NC_EDIT_REPLACE = 0x20, NC_EDIT_DOTS = 0x40 };
bool nc_editbuf(char *buffer, uint16_t length, uint16_t flags);
bool nc_readbuf(char *buffer, uint16_t length);

/* The screen. A new line is "\r\n". */
struct nc_position {
    uint8_t row, column;
};
struct nc_window {
    struct nc_position top_left, bottom_right;
};
void nc_txtoutput(char character);
void nc_txtwrchar(char glyph);
void nc_textout(const char *text);
uint8_t nc_textoutcount(const char *text);
void nc_col1(void);
void nc_col1text(const char *text);
void nc_txtclearwindow(void);
void nc_txtsetcursor(uint8_t column, uint8_t row);
void nc_txtgetcursor(struct nc_position *position);
void nc_txtsetwindow(const struct nc_window *window);
bool nc_txtgetwindow(struct nc_window *window); /* False if it is the whole screen. */
void nc_txtcuron(void);
void nc_txtcuroff(void);
void nc_txtboldon(void);
void nc_txtboldoff(void);
void nc_txtinverseon(void);
void nc_txtinverseoff(void);
void nc_txtunderlineon(void);
void nc_txtunderlineoff(void);

/* The printer, serial and parallel ports. A read gives a byte, or -1 if there is none. */
bool nc_mcprintchar(char character);
bool nc_mcreadyprinter(void);
void nc_mcsetprinter(bool serial);
void nc_padinitserial(void);
void nc_padresetserial(void);
int nc_padinserial(void);
bool nc_padoutserial(uint8_t byte);
bool nc_padreadyserial(void);
bool nc_padserialwaiting(void);
bool nc_padoutparallel(uint8_t byte);
bool nc_padreadyparallel(void);
int nc_lapcat_receive(void);
bool nc_lapcat_send(uint8_t byte);

/* The clock and the version. */
struct nc_time {
    uint16_t year;
    uint8_t month, day, hour, minute, second;
};
struct nc_alarm {
    uint8_t day, hour, minute;
};
volatile uint32_t *nc_padgetticker(void); /* It counts at 100 Hz. */
void nc_padgettime(struct nc_time *time);
void nc_padsettime(const struct nc_time *time);
void nc_padsetalarm(const struct nc_alarm *alarm);
uint16_t nc_padgetversion(void); /* 106 is version 1.06. */

/* The heap. A block may move during any call unless it is locked. */
typedef uint16_t nc_block;
nc_block nc_heapalloc(uint16_t size); /* 0 if there is no room. */
bool nc_heaprealloc(nc_block block, uint16_t size);
void nc_heapfree(nc_block block);
void *nc_heapaddress(nc_block block);
void nc_heaplock(nc_block block, uint16_t locked);
uint16_t nc_heapmaxfree(void);

/* Files. */
typedef uint16_t nc_file;
enum { NC_SYSTEM = 0x01, NC_HIDDEN = 0x02, NC_BASIC = 0x04, NC_BINARY = 0x08 };
struct nc_file_info {
    char name[13];
    uint8_t attributes;
    uint16_t size, time, date;
    uint8_t reserved[16];
};
bool nc_fopenin(const char *name, nc_file *file);
bool nc_fopenout(const char *name, nc_file *file);
bool nc_fopenup(const char *name, nc_file *file);
bool nc_fclose(nc_file file);
int nc_finchar(nc_file file); /* A byte, or -1 at the end. */
bool nc_foutchar(nc_file file, uint16_t byte);
/* These return the number of bytes moved. Before version 1.02, nc_finblock needs an nc_fseek. */
uint16_t nc_finblock(nc_file file, void *buffer, uint16_t count);
uint16_t nc_foutblock(nc_file file, const void *bytes, uint16_t count);
bool nc_fseek(nc_file file, uint16_t offset);
uint16_t nc_ftell(nc_file file);
bool nc_ftesteof(nc_file file); /* False at the end. */
uint16_t nc_fsizehandle(nc_file file);
bool nc_fsetattr(nc_file file, uint16_t attributes);
int nc_fgetattr(const char *name); /* -1 if there is no such file. */
bool nc_fsize(const char *name, uint16_t *size);
bool nc_ferase(const char *name);
bool nc_frename(const char *old_name, const char *new_name);
bool nc_fdatestamp(const char *name);
void nc_setdta(struct nc_file_info *buffer); /* Call it before nc_findfirst. */
struct nc_file_info *nc_findfirst(void);     /* NULL if there is none. */
struct nc_file_info *nc_findnext(void);
char *nc_selectfile(void); /* The chosen name, or NULL. It overwrites A800-AFFF. */

/* A routine of the Ranger disk drive. `hl` holds its result, or `a` its error code. */
struct nc_disk_call {
    uint8_t routine, a;
    uint16_t de, hl;
};
bool nc_diskservice(struct nc_disk_call *call);

#endif

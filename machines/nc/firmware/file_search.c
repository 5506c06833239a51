#include "machines/nc/firmware/file_search.h"

#include <string.h>

#include "base/little_endian.h"
#include "machines/nc/firmware/routine.h"
#include "machines/nc/firmware/variables.h"

enum {
    INFO_ATTRIBUTES = 13,
    INFO_SIZE = 14,
    INFO_TIME = 16,
    INFO_DATE = 18,
    INFO_NEXT_PLACE = 35, // Where in the directory findnext goes on.
    INFO_LENGTH = 36,

    COMMON_START = 0x8000,
    COMMON_END = 0xC000,
    DOS_FIRST_YEAR = 1980,
    DOS_LAST_YEAR = 2107,
};

static void describe(const Machine *machine, const NcFile *file, uint8_t info[INFO_LENGTH]) {
    const DateTime *date = &file->modified;
    unsigned year = MIN(MAX(date->year, DOS_FIRST_YEAR), DOS_LAST_YEAR) - DOS_FIRST_YEAR;
    memset(info, 0, INFO_LENGTH);
    memcpy(info, file->name, sizeof file->name);
    info[INFO_ATTRIBUTES] = file->attributes;
    write_le16(info + INFO_SIZE, file->size);
    write_le16(info + INFO_TIME, date->hour << 11 | date->minute << 5 | date->second / 2);
    write_le16(info + INFO_DATE, year << 9 | date->month << 5 | date->day);
    info[INFO_NEXT_PLACE] = file - nc_store(machine)->files + 1;
}

void nc_describe_in_findinfobuf(Machine *machine, const NcFile *file) {
    uint8_t info[INFO_LENGTH];
    describe(machine, file, info);
    for (unsigned i = 0; i < INFO_LENGTH; i++)
        nc_set(machine, NC_VAR_D_FINDINFOBUF + i, info[i]);
}

void nc_setdta(Machine *machine) {
    NcFiles *files = &nc_firmware(machine)->files;
    files->dta = nc_cpu(machine)->de;
    files->has_dta = true;
    if (files->dta < COMMON_START || files->dta > COMMON_END - INFO_LENGTH)
        nc_misuse(machine, "dta-outside-common-ram",
                  "setdta was given 0x%04x; all %d bytes of the buffer must be in 0x%04x-0x%04x",
                  files->dta, INFO_LENGTH, COMMON_START, COMMON_END - 1);
}

static void find_from(Machine *machine, unsigned place) {
    NcFiles *files = &nc_firmware(machine)->files;
    const NcFileStore *store = nc_store(machine);
    files->has_searched = true;
    while (place < NC_MAX_FILES && !*store->files[place].name)
        place++;
    nc_cpu(machine)->hl = place < NC_MAX_FILES ? files->dta : 0;
    if (place == NC_MAX_FILES) {
        bus_write(&machine->bus, files->dta + INFO_NEXT_PLACE, NC_MAX_FILES);
        return;
    }
    uint8_t info[INFO_LENGTH];
    describe(machine, &store->files[place], info);
    for (unsigned i = 0; i < INFO_LENGTH; i++)
        bus_write(&machine->bus, files->dta + i, info[i]);
}

void nc_findfirst(Machine *machine) {
    if (!nc_firmware(machine)->files.has_dta)
        nc_misuse(machine, "find-before-setdta",
                  "findfirst has no buffer to fill; call setdta first");
    find_from(machine, 0);
}

void nc_findnext(Machine *machine) {
    const NcFiles *files = &nc_firmware(machine)->files;
    if (files->has_searched) {
        find_from(machine, bus_read(&machine->bus, files->dta + INFO_NEXT_PLACE));
    } else {
        nc_misuse(machine, "findnext-before-findfirst",
                  "findnext has no search to go on with; call findfirst first");
        nc_cpu(machine)->hl = 0;
    }
}

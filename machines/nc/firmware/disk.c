#include "machines/nc/firmware/disk.h"

#include "machines/nc/firmware/routine.h"

void nc_disk_init(Machine *machine) {
    (void)machine;
}

bool nc_disk_save(const Machine *machine, const Saver *saver, Error *error) {
    (void)machine;
    (void)saver;
    (void)error;
    return true;
}

const NcEntry nc_disk_entries[] = {
    {"diskservice", 0xBA5E, NULL, NULL, "", "", ""},
    {0},
};

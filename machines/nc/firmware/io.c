#include "machines/nc/firmware/io.h"

#include "machines/nc/firmware/routine.h"

void nc_io_init(Machine *machine) {
    (void)machine;
}

void nc_io_tick(Machine *machine) {
    (void)machine;
}

const NcEntry nc_io_entries[] = {
    {"mcprintchar", 0xB851, NULL, NULL, "", "", ""},
    {"mcreadyprinter", 0xB854, NULL, NULL, "", "", ""},
    {"mcsetprinter", 0xB857, NULL, NULL, "", "", ""},
    {"padinitserial", 0xB85A, NULL, NULL, "", "", ""},
    {"padinserial", 0xB85D, NULL, NULL, "", "", ""},
    {"padoutparallel", 0xB860, NULL, NULL, "", "", ""},
    {"padoutserial", 0xB863, NULL, NULL, "", "", ""},
    {"padreadyparallel", 0xB866, NULL, NULL, "", "", ""},
    {"padreadyserial", 0xB869, NULL, NULL, "", "", ""},
    {"padresetserial", 0xB86C, NULL, NULL, "", "", ""},
    {"padserialwaiting", 0xB86F, NULL, NULL, "", "", ""},
    {"lapcat_receive", 0xB8D8, NULL, NULL, "", "", ""},
    {"lapcat_send", 0xB8DB, NULL, NULL, "", "", ""},
    {"padinitprinter", 0xBA4F, NULL, NULL, "", "", ""},
    {0},
};

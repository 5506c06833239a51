#include "machines/nc/firmware/version.h"

#include "machines/nc/board.h"

enum { NC100_VERSION = 106, NC200_VERSION = 201 };

unsigned nc_firmware_version(const Machine *machine) {
    return nc_board(machine)->model == NC_MODEL_100 ? NC100_VERSION : NC200_VERSION;
}

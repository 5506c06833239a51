#include "machines/nc/firmware/version.h"

#include <ctype.h>

#include "machines/nc/board.h"

enum { DECIMAL = 10 };

typedef struct Versions {
    unsigned first, usual, last;
} Versions;

// Programs tell the models apart by version, and take 1.10 and above for an NC150.
static const Versions versions[] = {
    [NC_MODEL_100] = {100, 106, 109},
    [NC_MODEL_200] = {200, 201, 209},
};

// Reads "1.06" or "106", with or without a "v". Anything else is 0.
static unsigned parse(const char *text) {
    unsigned number = 0, digits = 0;
    if (tolower((unsigned char)*text) == 'v')
        text++;
    for (; isdigit((unsigned char)*text); text++) {
        number = number * DECIMAL + (*text - '0');
        if (++digits == 1 && text[1] == '.')
            text++;
    }
    return digits == 3 && !*text ? number : 0;
}

unsigned nc_firmware_version(const Machine *machine) {
    const Setting *setting = config_setting(&machine->config, NC_VERSION_FLAG);
    return setting ? parse(setting->value) : versions[nc_board(machine)->model].usual;
}

bool nc_firmware_version_check(const Machine *machine, Error *error) {
    const Setting *setting = config_setting(&machine->config, NC_VERSION_FLAG);
    if (!setting)
        return true;
    if (machine->config.rom)
        return FAIL(error, "--%s is for the built-in firmware; leave out either it or --rom",
                    NC_VERSION_FLAG);
    const Versions *range = &versions[nc_board(machine)->model];
    unsigned version = parse(setting->value);
    return (version >= range->first && version <= range->last) ||
           FAIL(error, "--%s: the %s has no version '%s'; give one from %u.%02u to %u.%02u",
                NC_VERSION_FLAG, nc_model(machine)->name, setting->value,
                range->first / NC_VERSION_UNIT, range->first % NC_VERSION_UNIT,
                range->last / NC_VERSION_UNIT, range->last % NC_VERSION_UNIT);
}

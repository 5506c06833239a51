#include "machines/nc/options.h"

#include "machines/nc/firmware/version.h"

const MachineOption nc_options[NC_OPTION_COUNT] = {
    {NC_VERSION_FLAG, "firmwareVersion", OPTION_TEXT, "N.NN",
     "The Notepad ROM to behave as; 1.06 or 2.01 by default"},
};

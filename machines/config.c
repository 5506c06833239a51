#include "machines/config.h"

#include <string.h>

const Setting *config_setting(const MachineConfig *config, const char *flag) {
    for (size_t i = 0; i < config->setting_count; i++)
        if (strcmp(config->settings[i].flag, flag) == 0)
            return &config->settings[i];
    return NULL;
}

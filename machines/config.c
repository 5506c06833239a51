#include "machines/config.h"

#include <stdlib.h>
#include <string.h>

const Setting *config_setting(const MachineConfig *config, const char *flag) {
    for (size_t i = 0; i < config->setting_count; i++)
        if (strcmp(config->settings[i].flag, flag) == 0)
            return &config->settings[i];
    return NULL;
}

void folder_free(Folder *folder) {
    for (size_t i = 0; i < folder->count; i++) {
        free(folder->files[i].name);
        buffer_free(&folder->files[i].bytes);
    }
    free(folder->files);
    *folder = (Folder){0};
}

void settings_free(Setting *settings, size_t count) {
    for (size_t i = 0; i < count; i++)
        buffer_free(&settings[i].contents);
    free(settings);
}

#include "debug/symbols/model.h"

#include <stdlib.h>
#include <string.h>

typedef struct Loader {
    DebugInfo *info;
    size_t capacity;
    bool failed;
} Loader;

static void add_firmware_symbol(void *context, const FirmwareSymbol *symbol) {
    Loader *loader = context;
    DebugInfo *info = loader->info;
    const char *name = model_keep_string(info, symbol->name, strlen(symbol->name));
    if (name &&
        array_reserve(&info->symbols, &loader->capacity, info->symbol_count + 1, sizeof(Symbol)))
        info->symbols[info->symbol_count++] =
            (Symbol){name, symbol->address, symbol->size,
                     symbol->is_routine ? SYMBOL_ROUTINE : SYMBOL_DATA, true};
    else
        loader->failed = true;
}

static int compare_symbols(const void *a, const void *b) {
    return compare_numbers(((const Symbol *)a)->address, ((const Symbol *)b)->address);
}

DebugInfo *debug_info_load(const DebugInfoRequest *request, Buffer *warnings, Error *error) {
    (void)warnings;
    Loader loader = {.info = calloc(1, sizeof(DebugInfo))};
    const Machine *machine = request->machine;
    if (loader.info) {
        if (machine->type->firmware_symbols)
            machine->type->firmware_symbols(machine, add_firmware_symbol, &loader);
        sort_array(loader.info->symbols, loader.info->symbol_count, sizeof(Symbol),
                   compare_symbols);
        if (!loader.failed && model_index(loader.info))
            return loader.info;
    }
    debug_info_free(loader.info);
    (void)FAIL_OUT_OF_MEMORY(error);
    return NULL;
}

#include "machines/nc/firmware/heap.h"

#include "machines/nc/firmware/routine.h"

void nc_heap_init(Machine *machine) {
    (void)machine;
}

void nc_heap_mark_guards(Machine *machine) {
    (void)machine;
}

void nc_heap_check_access(Machine *machine, Access access, uint16_t address, uint8_t value) {
    (void)machine;
    (void)access;
    (void)address;
    (void)value;
}

const NcEntry nc_heap_entries[] = {
    {"heapaddress", 0xB87E, NULL, NULL, "", "", ""},
    {"heapalloc", 0xB881, NULL, NULL, "", "", ""},
    {"heapfree", 0xB884, NULL, NULL, "", "", ""},
    {"heaplock", 0xB887, NULL, NULL, "", "", ""},
    {"heapmaxfree", 0xB88A, NULL, NULL, "", "", ""},
    {"heaprealloc", 0xB88D, NULL, NULL, "", "", ""},
    {0},
};

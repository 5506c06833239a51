#include "machines/cpu/bus.h"

#include <string.h>

enum { PORT_MASK = 0xFF };

static void choose_paths(Bus *bus, unsigned page) {
    bus->read[page] = bus->page_marks[page] & ACCESS_READ ? NULL : bus->fetch[page];
    bus->write[page] = bus->page_marks[page] & ACCESS_WRITE ? NULL : bus->writable[page];
}

static void keep_unmapped_marks(Bus *bus, unsigned page) {
    bool wanted = bus->marks_unmapped && bus->bank[page] == NO_BANK;
    if (wanted == ((bus->page_marks[page] & ACCESS_UNMAPPED) != 0))
        return;
    bus->page_marks[page] ^= ACCESS_UNMAPPED;
    for (unsigned offset = 0; offset < BUS_PAGE_SIZE; offset++)
        bus->marks[page * BUS_PAGE_SIZE + offset] ^= ACCESS_UNMAPPED;
}

void bus_init(Bus *bus, uint8_t open_bus) {
    memset(bus->open_bus, open_bus, sizeof bus->open_bus);
    bus_map(bus, 0, ADDRESS_SPACE, NULL, NO_BANK, false);
}

void bus_map(Bus *bus, uint16_t start, uint32_t size, uint8_t *bytes, int bank, bool writable) {
    for (uint32_t offset = 0; offset < size; offset += BUS_PAGE_SIZE) {
        unsigned page = (uint16_t)(start + offset) >> BUS_PAGE_SHIFT;
        bus->fetch[page] = bytes ? bytes + offset : bus->open_bus;
        bus->writable[page] = bytes && writable ? bytes + offset : NULL;
        bus->bank[page] = bytes ? bank : NO_BANK;
        keep_unmapped_marks(bus, page);
        choose_paths(bus, page);
    }
}

void bus_mark(Bus *bus, uint16_t start, uint32_t length, unsigned accesses) {
    for (uint32_t offset = 0; offset < MIN(length, ADDRESS_SPACE); offset++) {
        uint16_t address = start + offset;
        bus->marks[address] |= accesses;
        bus->page_marks[address >> BUS_PAGE_SHIFT] |= accesses;
        choose_paths(bus, address >> BUS_PAGE_SHIFT);
    }
}

void bus_clear_marks(Bus *bus, bool mark_unmapped) {
    bus->marks_unmapped = mark_unmapped;
    for (unsigned page = 0; page < BUS_PAGE_COUNT; page++) {
        if (bus->page_marks[page])
            memset(bus->marks + page * BUS_PAGE_SIZE, 0, BUS_PAGE_SIZE);
        bus->page_marks[page] = 0;
        keep_unmapped_marks(bus, page);
        choose_paths(bus, page);
    }
}

static void report(Bus *bus, Access access, uint16_t address, uint8_t value) {
    if (bus->observer && bus->observer(bus->observer_context, access, address, value))
        bus->yield = bus->interrupted = true;
}

uint8_t bus_read(Bus *bus, uint16_t address) {
    uint8_t value = bus_peek(bus, address);
    if (bus->marks[address] & ACCESS_READ)
        report(bus, ACCESS_READ, address, value);
    return value;
}

void bus_write(Bus *bus, uint16_t address, uint8_t value) {
    uint8_t *page = bus->writable[address >> BUS_PAGE_SHIFT];
    if (bus->marks[address] & ACCESS_WRITE)
        report(bus, ACCESS_WRITE, address, value);
    if (page)
        page[address % BUS_PAGE_SIZE] = value;
    else
        report(bus, ACCESS_ROM_WRITE, address, value);
}

uint8_t bus_in(Bus *bus, uint16_t port) {
    uint8_t value = bus->in(bus->board, port);
    if (bus->marks[port & PORT_MASK] & ACCESS_PORT_IN)
        report(bus, ACCESS_PORT_IN, port, value);
    return value;
}

void bus_out(Bus *bus, uint16_t port, uint8_t value) {
    if (bus->marks[port & PORT_MASK] & ACCESS_PORT_OUT)
        report(bus, ACCESS_PORT_OUT, port, value);
    bus->out(bus->board, port, value);
}

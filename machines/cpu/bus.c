#include "machines/cpu/bus.h"

#include <string.h>

enum { PORT_MASK = 0xFF };

static void keep_unmapped_marks(Bus *bus, unsigned page) {
    bool wanted = bus->marks_unmapped && bus->bank[page] == NO_BANK;
    if (wanted == ((bus->page_marks[page] & ACCESS_UNMAPPED) != 0))
        return;
    bus->page_marks[page] ^= ACCESS_UNMAPPED;
    for (unsigned offset = 0; offset < BUS_PAGE_SIZE; offset++)
        bus->marks[page * BUS_PAGE_SIZE + offset] ^= ACCESS_UNMAPPED;
}

static void mark_edges(Bus *bus) {
    for (uint32_t edge = 0; edge <= ADDRESS_SPACE; edge += BUS_PAGE_SIZE)
        for (uint32_t at = edge ? edge - EDGE_WIDTH : 0; at < edge + EDGE_WIDTH; at++)
            bus->marks[at] |= EDGE_MARK | (at + 1 == edge ? LAST_BYTE_MARK : 0);
}

void bus_init(Bus *bus, uint8_t open_bus) {
    mark_edges(bus);
    memset(bus->open_bus, open_bus, sizeof bus->open_bus);
    bus_map(bus, 0, ADDRESS_SPACE, NULL, NO_BANK, false);
}

void bus_map(Bus *bus, uint16_t start, uint32_t size, uint8_t *bytes, int bank, bool writable) {
    for (uint32_t offset = 0; offset < size; offset += BUS_PAGE_SIZE) {
        unsigned page = (uint16_t)(start + offset) >> BUS_PAGE_SHIFT;
        bus->read[page] = bytes ? bytes + offset : bus->open_bus;
        bus->write[page] = bytes && writable ? bytes + offset : NULL;
        bus->origin[page] = (uintptr_t)bus->read[page] - (uintptr_t)page * BUS_PAGE_SIZE;
        bus->bank[page] = bytes ? bank : NO_BANK;
        keep_unmapped_marks(bus, page);
    }
}

void bus_mark(Bus *bus, uint16_t start, uint32_t length, unsigned accesses) {
    for (uint32_t offset = 0; offset < MIN(length, ADDRESS_SPACE); offset++) {
        uint16_t address = start + offset;
        bus->marks[address] |= accesses;
        bus->page_marks[address >> BUS_PAGE_SHIFT] |= accesses;
    }
}

void bus_clear_marks(Bus *bus, bool mark_unmapped) {
    bus->marks_unmapped = mark_unmapped;
    for (unsigned page = 0; page < BUS_PAGE_COUNT; page++) {
        if (bus->page_marks[page])
            memset(bus->marks + page * BUS_PAGE_SIZE, 0, BUS_PAGE_SIZE);
        bus->page_marks[page] = 0;
        keep_unmapped_marks(bus, page);
    }
    mark_edges(bus);
}

static void observe(Bus *bus, Access access, uint16_t address, uint8_t value) {
    if (bus->observer && bus->observer(bus->observer_context, access, address, value))
        bus->yield = bus->interrupted = true;
}

static void report(Bus *bus, Access access, uint16_t address, uint8_t value) {
    bool is_port = access & (ACCESS_PORT_IN | ACCESS_PORT_OUT);
    if (bus->marks[is_port ? address & PORT_MASK : address] & access) {
        if (bus->check && !is_port)
            bus->check(bus->board, access, address, value);
        observe(bus, access, address, value);
    }
    if (access == ACCESS_WRITE && !bus->write[address >> BUS_PAGE_SHIFT])
        observe(bus, ACCESS_ROM_WRITE, address, value);
}

uint8_t bus_read(Bus *bus, uint16_t address) {
    uint8_t value = bus_peek(bus, address);
    report(bus, ACCESS_READ, address, value);
    return value;
}

void bus_write(Bus *bus, uint16_t address, uint8_t value) {
    uint8_t *page = bus->write[address >> BUS_PAGE_SHIFT];
    if (page)
        page[address % BUS_PAGE_SIZE] = value;
    report(bus, ACCESS_WRITE, address, value);
}

uint8_t bus_in(Bus *bus, uint16_t port) {
    uint8_t value = bus->in(bus->board, port);
    report(bus, ACCESS_PORT_IN, port, value);
    return value;
}

void bus_out(Bus *bus, uint16_t port, uint8_t value) {
    bus->out(bus->board, port, value);
    report(bus, ACCESS_PORT_OUT, port, value);
}

bool bus_continues_window(const Bus *bus, size_t page) {
    return bus->bank[page] == bus->bank[page - 1] && !bus->write[page] == !bus->write[page - 1] &&
           (bus->bank[page] == NO_BANK || bus->read[page] == bus->read[page - 1] + BUS_PAGE_SIZE);
}

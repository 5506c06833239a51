#include "machines/mark2/supervisor/debug_port.h"

#include <inttypes.h>
#include <string.h>

#include "machines/mark2/supervisor/supervisor.h"

enum { HEADER_SIZE = 2, ADDRESS_SIZE = 2, MAX_DATA = 253, FLASH_BLOCK_SIZE = 128 };

enum {
    READ_MEMORY = 2,
    WRITE_MEMORY,
    READ_BLOCK,
    WRITE_BLOCK,
    READ_PORT,
    WRITE_PORT,
    UPDATE_BIOS,
    DO_ACTION,
    CODE_COUNT = 32,
    REPLY_FAILED = 0x40,
    REPLY_BAD_CHECKSUM = 0x80,
    REPLY_BAD_CODE = 0x81,
};

typedef enum Failure {
    FAILURE_CHECKSUM = 1,
    FAILURE_BAD_CODE,
    FAILURE_UNUSED_CODE,
    FAILURE_LENGTH,
    FAILURE_TOO_LARGE,
    FAILURE_FLASH_RANGE,
    FAILURE_FLASH_ALIGNMENT,
    FAILURE_FLASH_VERIFY, // This flash never wears out.
    FAILURE_UNKNOWN_ACTION,
} Failure;

enum { NO_DETAIL = -1 };

// Zero marks an unused code. A block write may be longer.
static const uint8_t REQUEST_LENGTHS[CODE_COUNT] = {
    [READ_MEMORY] = ADDRESS_SIZE,
    [WRITE_MEMORY] = ADDRESS_SIZE + 1,
    [READ_BLOCK] = ADDRESS_SIZE + 1,
    [WRITE_BLOCK] = ADDRESS_SIZE + 1,
    [READ_PORT] = ADDRESS_SIZE,
    [WRITE_PORT] = ADDRESS_SIZE + 1,
    [UPDATE_BIOS] = ADDRESS_SIZE + FLASH_BLOCK_SIZE,
    [DO_ACTION] = 1,
};

typedef struct Request {
    DebugPort *port;
    const DebugPortBoard *board;
    uint8_t code, length;
    const uint8_t *data;
} Request;

static uint8_t checksum(const uint8_t *bytes, size_t size) {
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum ^= bytes[i];
    return sum;
}

static void send_packet(const DebugPortBoard *board, uint8_t code, const uint8_t *data,
                        uint8_t length) {
    board->send(board->context, code);
    board->send(board->context, length);
    for (size_t i = 0; i < length; i++)
        board->send(board->context, data[i]);
    board->send(board->context, code ^ length ^ checksum(data, length));
}

static void reply(const Request *request, const uint8_t *data, uint8_t length) {
    send_packet(request->board, request->code, data, length);
}

static void refuse(const Request *request, Failure failure, int detail) {
    uint8_t code = failure == FAILURE_CHECKSUM   ? REPLY_BAD_CHECKSUM
                   : failure == FAILURE_BAD_CODE ? REPLY_BAD_CODE
                                                 : request->code | REPLY_FAILED;
    uint8_t data[] = {0, (uint8_t)failure, (uint8_t)detail};
    request->port->errors++;
    send_packet(request->board, code, data, sizeof data - (detail == NO_DETAIL));
}

static void read_memory(const Request *request, uint16_t address, uint8_t count) {
    const DebugPortBoard *board = request->board;
    if (count > MAX_DATA) {
        // The firmware takes the bus before it checks the count, and forgets to give it back.
        board->act(board->context, DEBUG_HOLD_BUS);
        refuse(request, FAILURE_TOO_LARGE, NO_DETAIL);
        return;
    }
    uint8_t data[MAX_DATA];
    for (size_t i = 0; i < count; i++)
        data[i] = board->read_memory(board->context, address++);
    reply(request, data, count);
}

static void write_memory(const Request *request, uint16_t address) {
    for (size_t i = ADDRESS_SIZE; i < request->length; i++)
        request->board->write_memory(request->board->context, address++, request->data[i]);
    reply(request, NULL, 0);
}

static void update_bios(const Request *request, uint16_t offset) {
    if (offset >= SUPERVISOR_FLASH_SIZE) {
        refuse(request, FAILURE_FLASH_RANGE, NO_DETAIL);
    } else if (offset % FLASH_BLOCK_SIZE != 0) {
        refuse(request, FAILURE_FLASH_ALIGNMENT, NO_DETAIL);
    } else {
        memcpy(request->board->flash + offset, request->data + ADDRESS_SIZE, FLASH_BLOCK_SIZE);
        reply(request, NULL, 0);
    }
}

static void do_action(const Request *request) {
    uint8_t action = request->data[0];
    if (action < DEBUG_HOLD_RESET || action > DEBUG_SYSTEM_RESET) {
        refuse(request, FAILURE_UNKNOWN_ACTION, action);
        return;
    }
    reply(request, &action, 1);
    request->board->act(request->board->context, (DebugAction)action);
}

static void carry_out(const Request *request) {
    const DebugPortBoard *board = request->board;
    uint16_t address = (uint16_t)(request->data[0] << 8 | request->data[1]);
    switch (request->code) {
    case READ_MEMORY:
        read_memory(request, address, 1);
        break;
    case READ_BLOCK:
        read_memory(request, address, request->data[ADDRESS_SIZE]);
        break;
    case WRITE_MEMORY:
    case WRITE_BLOCK:
        write_memory(request, address);
        break;
    case READ_PORT:
        reply(request, &(uint8_t){board->in(board->context, address)}, 1);
        break;
    case WRITE_PORT:
        board->out(board->context, address, request->data[ADDRESS_SIZE]);
        reply(request, NULL, 0);
        break;
    case UPDATE_BIOS:
        update_bios(request, address);
        break;
    default:
        do_action(request);
        break;
    }
}

static bool has_right_length(const Request *request) {
    uint8_t wanted = REQUEST_LENGTHS[request->code];
    return request->code == WRITE_BLOCK ? request->length >= wanted : request->length == wanted;
}

void debug_port_receive(DebugPort *port, const DebugPortBoard *board, uint8_t byte) {
    port->packet[port->size++] = byte;
    if (port->size <= HEADER_SIZE + port->packet[1])
        return;
    uint8_t sum = checksum(port->packet, port->size - 1U);
    port->size = 0;
    port->requests++;

    Request request = {port, board, port->packet[0], port->packet[1], port->packet + HEADER_SIZE};
    if (sum != byte)
        refuse(&request, FAILURE_CHECKSUM, sum);
    else if (request.code >= CODE_COUNT)
        refuse(&request, FAILURE_BAD_CODE, request.code);
    else if (REQUEST_LENGTHS[request.code] == 0)
        refuse(&request, FAILURE_UNUSED_CODE, NO_DETAIL);
    else if (!has_right_length(&request))
        refuse(&request, FAILURE_LENGTH, REQUEST_LENGTHS[request.code]);
    else
        carry_out(&request);
}

void debug_port_report(const DebugPort *port, DeviceReport *report) {
    report->device = "pic port";
    report_field(report, "requests", "%" PRIu32, port->requests);
    report_field(report, "errors", "%" PRIu32, port->errors);
    report_field(report, "bytes of next request", "%d", port->size);
}

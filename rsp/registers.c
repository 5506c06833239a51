#include "rsp/registers.h"

#include "rsp/sharing.h"

static void append_register(RspSession *session, size_t number) {
    uint32_t value = register_map_read(&session->registers, session->target, number);
    for (size_t i = 0; i < session->registers.slots[number].size; i++, value >>= 8) {
        uint8_t byte = (uint8_t)value;
        append_hex_bytes(&session->reply, &byte, 1);
    }
}

static bool parse_value(RspSession *session, Fields *fields, size_t number, uint32_t *value) {
    Buffer *bytes = &session->scratch;
    buffer_clear(bytes);
    if (!fields_hex_bytes(fields, session->registers.slots[number].size, bytes))
        return false;
    *value = 0;
    for (size_t i = bytes->size; i > 0; i--)
        *value = *value << 8 | bytes->bytes[i - 1];
    return true;
}

static bool parse_number(const RspSession *session, Fields *fields, uint32_t *number) {
    return fields_number(fields, number) && *number < session->registers.count;
}

void append_expedited_registers(RspSession *session) {
    for (size_t number = 0; number < session->registers.count; number++) {
        if (!session->registers.slots[number].expedited)
            continue;
        buffer_printf(&session->reply, "%02zx:", number);
        append_register(session, number);
        buffer_append_byte(&session->reply, ';');
    }
}

Answer handle_read_registers(RspSession *session, Fields arguments) {
    if (arguments.left)
        return ANSWER_MALFORMED;
    for (size_t number = 0; number < session->registers.count; number++)
        append_register(session, number);
    return ANSWER_REPLY;
}

// The same bits appear under several names, and the client changes only one of them. So only the
// values that differ from what it was given are written.
Answer handle_write_registers(RspSession *session, Fields arguments) {
    const RegisterMap *map = &session->registers;
    uint32_t before[MAX_REGISTER_SLOTS] = {0}, after[MAX_REGISTER_SLOTS] = {0};
    for (size_t number = 0; number < map->count; number++) {
        before[number] = register_map_read(map, session->target, number);
        if (!parse_value(session, &arguments, number, &after[number]))
            return ANSWER_MALFORMED;
    }
    if (arguments.left)
        return ANSWER_MALFORMED;
    if (session->sharing.is_behind)
        return sharing_refuse_write(session);
    for (size_t number = 0; number < map->count; number++) {
        bool is_filler = map->slots[number].obscure && !session->peer.is_gdb && !after[number];
        if (after[number] != before[number] && !is_filler)
            register_map_write(map, session->target, number, after[number]);
    }
    return ANSWER_OK;
}

Answer handle_read_register(RspSession *session, Fields arguments) {
    uint32_t number;
    if (!parse_number(session, &arguments, &number) || arguments.left)
        return ANSWER_MALFORMED;
    append_register(session, number);
    return ANSWER_REPLY;
}

Answer handle_write_register(RspSession *session, Fields arguments) {
    uint32_t number, value;
    if (!parse_number(session, &arguments, &number) || !fields_skip(&arguments, "=") ||
        !parse_value(session, &arguments, number, &value) || arguments.left)
        return ANSWER_MALFORMED;
    if (session->sharing.is_behind)
        return sharing_refuse_write(session);
    register_map_write(&session->registers, session->target, number, value);
    return ANSWER_OK;
}

Answer handle_read_description(RspSession *session, Fields arguments) {
    if (!fields_skip(&arguments, "target.xml:"))
        return ANSWER_MALFORMED;
    // DeZog opens with this and never asks why the machine stopped, so it must be stopped now.
    if (!session->peer.is_gdb && !session->peer.read_description)
        target_interrupt(session->target);
    session->peer.read_description = true;
    register_map_describe(&session->registers, &session->scratch);
    return session_transfer(session, &session->scratch, arguments);
}

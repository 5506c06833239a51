#include "machines/mark2/supervisor/debug_port.h"

#include "machines/mark2/supervisor/supervisor.h"
#include "tests/support/test.h"

static DebugPort port;
static uint8_t flash[SUPERVISOR_FLASH_SIZE];
static Buffer events; // What the port did, with bytes for the host in hexadecimal.

static uint8_t read_memory(void *context, uint16_t address) {
    (void)context;
    return (uint8_t)address;
}

static void write_memory(void *context, uint16_t address, uint8_t value) {
    buffer_printf(context, "[%04X=%02X]", address, value);
}

static uint8_t read_port(void *context, uint16_t address) {
    buffer_printf(context, "[in %04X]", address);
    return 0x82;
}

static void write_port(void *context, uint16_t address, uint8_t value) {
    buffer_printf(context, "[out %04X=%02X]", address, value);
}

static void act(void *context, DebugAction action) {
    buffer_printf(context, "[do %d]", action);
}

static void send_byte(void *context, uint8_t byte) {
    buffer_printf(context, "%02X", byte);
}

static const char *request(uint8_t code, const void *data, uint8_t length, uint8_t damage) {
    static const DebugPortBoard board = {read_memory, write_memory, read_port, write_port,
                                         act,         send_byte,    &events,   flash};
    buffer_clear(&events);
    uint8_t sum = code ^ length;
    debug_port_receive(&port, &board, code);
    debug_port_receive(&port, &board, length);
    for (const uint8_t *byte = data; length-- > 0; sum ^= *byte++)
        debug_port_receive(&port, &board, *byte);
    ck_assert_uint_eq(events.size, 0);
    debug_port_receive(&port, &board, sum ^ damage);
    return buffer_text(&events);
}

static const struct {
    uint8_t code, length, damage;
    char data[255];
    const char *events;
} EXCHANGES[] = {
    {2, 2, 0, "\x12\x34", "02013437"},
    {3, 3, 0, "\x12\x34\x56", "[1234=56]030003"},
    {4, 3, 0, "\xFF\xFF\x02", "0402FF00F9"},
    {4, 3, 0, "", "040004"},
    {5, 4, 0, "\xFF\xFF\x01\x02", "[FFFF=01][0000=02]050005"},
    {6, 2, 0, "\x01\x08", "[in 0108]06018285"},
    {7, 3, 0, "\x02\x05\x41", "[out 0205=41]070007"},
    {9, 1, 0, "\x01", "09010109[do 1]"},
    {9, 1, 0, "\x04", "0901040C[do 4]"},
    {32, 0, 1, "", "8003000120A2"},
    {32, 255, 0, "", "8103000220A0"},
    {0, 0, 0, "", "4002000341"},
    {1, 1, 0, "", "4102000340"},
    {31, 0, 0, "", "5F0200035E"},
    {2, 3, 0, "", "420300040247"},
    {5, 2, 0, "", "450300040341"},
    {8, 129, 0, "\xFF\xFF", "4803000482CD"},
    {4, 3, 0, "\0\0\xFE", "[do 2]4402000543"},
    {8, 130, 0, "\x20\x01", "480200064C"},
    {8, 130, 0, "\x1F\x81", "480200074D"},
    {9, 1, 0, "", "490300090043"},
    {9, 1, 0, "\x05", "490300090546"},
};

START_TEST(every_request_gets_its_reply) {
    for (size_t i = 0; i < COUNT_OF(EXCHANGES); i++)
        ck_assert_str_eq(
            request(EXCHANGES[i].code, EXCHANGES[i].data, EXCHANGES[i].length, EXCHANGES[i].damage),
            EXCHANGES[i].events);
    buffer_free(&events);
}

START_TEST(an_update_changes_one_block_of_flash) {
    uint8_t data[130] = {0x1F, 0x80};
    memset(data + 2, 0xA5, 128);
    ck_assert_str_eq(request(8, data, sizeof data, 0), "080008");
    for (size_t i = 0; i < sizeof flash; i++)
        ck_assert_uint_eq(flash[i], i >= 0x1F80 ? 0xA5 : 0);
    buffer_free(&events);
}

START_TEST(no_length_of_any_command_loses_step) {
    uint64_t seed = 1;
    for (uint8_t code = 2; code <= 9; code++) {
        for (int length = 0; length <= 255; length++) {
            uint8_t data[255];
            for (size_t i = 0; i < sizeof data; i++)
                data[i] = (uint8_t)test_random(&seed);
            ck_assert_str_ne(request(code, data, (uint8_t)length, 0), "");
        }
    }
    buffer_free(&events);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_request_gets_its_reply);
    tcase_add_test(tests, an_update_changes_one_block_of_flash);
    tcase_add_test(tests, no_length_of_any_command_loses_step);
}

#include "machines/mark2/storage/vinculum.h"

#include "tests/support/fields.h"
#include "tests/support/test.h"

static uint8_t alphabet[] = "abcdefghijklmnopqrstuvwxyz";
static uint8_t large[1000];
static FolderFile files[] = {
    {"Boot.z8b", {.bytes = alphabet, .size = 26}, {2010, 3, 22, 1, 2, 6}},
    {"a long name.txt", {0}, {0}},
    {"boot.z8b", {0}, {0}},
    {"large", {.bytes = large, .size = sizeof large}, {0}},
};
static const Folder folder = {"stick", files, COUNT_OF(files)};
static const Folder *stick;
static Vinculum usb;

static void send_bytes(const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        vinculum_write(&usb, stick, (uint8_t)bytes[i]);
}

static void expect_bytes(const void *expected, size_t size) {
    uint8_t reply[sizeof large];
    for (size_t i = 0; i < size; i++) {
        ck_assert_msg(vinculum_can_read(&usb), "the reply ends after \"%.*s\"", (int)i, reply);
        reply[i] = vinculum_read(&usb, stick);
    }
    ck_assert_mem_eq(reply, expected, size);
}

// These take literals, which may hold zero bytes.
#define SEND(text) send_bytes(text, sizeof(text) - 1)
#define EXCHANGE(text, reply)                                                                      \
    do {                                                                                           \
        SEND(text);                                                                                \
        expect_bytes(reply, sizeof(reply) - 1);                                                    \
        ck_assert(!vinculum_can_read(&usb));                                                       \
    } while (0)

static void drain(void) {
    for (int i = 0; i < 2000 && vinculum_can_read(&usb); i++)
        vinculum_read(&usb, stick);
}

static void plug_in(const Folder *which) {
    stick = which;
    vinculum_reset(&usb, stick);
    drain();
}

START_TEST(a_boot_in_the_short_set) {
    plug_in(&folder);
    EXCHANGE("SCS\r\x91\r", ">\r>\r");
    EXCHANGE("\x01 BOOT.Z8B\r", "\rBOOT.Z8B \x1A\0\0\0\r>\r");
    EXCHANGE("\x0E BOOT.Z8B \r\r\r", ">\r");
    EXCHANGE("\x0B \0\0\0\3\r", "abc>\r");
    EXCHANGE("\x28 \0\0\0\r\r", ">\r");
    EXCHANGE("\x0B \0\0\0\r\r", "nopqrstuvwxyz>\r");
    EXCHANGE("\x0A BOOT.Z8B\r\x0B \0\0\0\1\r", ">\rFI\r");
    EXCHANGE("\x0E NONE\r\x11\r", "CF\rD:\\>\r");
}

START_TEST(the_extended_set_with_ascii_numbers) {
    plug_in(&folder);
    EXCHANGE("IPA\rE\re\r", "D:\\>\rE\re\r");
    EXCHANGE("DIR\r", "\rBOOT.Z8B\rLARGE\rD:\\>\r");
    EXCHANGE("dir large\r", "\rLARGE $E8 $03 $00 $00 \rD:\\>\r");
    EXCHANGE("DIRT boot.z8b\r", "\rBOOT.Z8B $43 $08 $76 $3C $76 $3C $43 $08 $76 $3C \rD:\\>\r");
    EXCHANGE("OPR boot.z8b\rSEK $18\r", "D:\\>\rD:\\>\r");
    EXCHANGE("RDF 4\r", "yz\0\0Command Failed\r");
    EXCHANGE("SEK 27\rCLF large\r", "Command Failed\rCommand Failed\r");

    Buffer lines = {0};
    DeviceReport report = report_into(&lines);
    vinculum_report(&usb, stick, &report);
    ck_assert_contains(buffer_text(&lines), "open file: Boot.z8b at 26\n");
    buffer_free(&lines);
}

START_TEST(a_file_larger_than_the_reply_buffer) {
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof large; i++)
        large[i] = (uint8_t)test_random(&seed);
    plug_in(&folder);
    SEND("RD LARGE\r");
    expect_bytes(large, sizeof large);
    EXCHANGE("", "D:\\>\r");
}

START_TEST(errors) {
    plug_in(&folder);
    EXCHANGE("WHAT\rOPR\rSCS 1\r", "Bad Command\rBad Command\rBad Command\r");
    EXCHANGE("OPR TOOLONGNAME\rCD ..\r", "Filename Invalid\rCommand Failed\r");
    EXCHANGE("SCS\rOPW NEW\rDLF LARGE\rREN A B\rMKD D\r", ">\rRO\rRO\rRO\rRO\r");
    EXCHANGE("WRF \0\0\0\2\rE\r", "FI\r");
    for (int i = 0; i < 300; i++)
        SEND("E");
    EXCHANGE("\r\r", "BC\r>\r");
    plug_in(NULL);
    EXCHANGE("\rSCS\rDIR\r", "No Disk\r>\rND\r");
}

START_TEST(an_unread_reply_fills_the_fifo) {
    plug_in(&folder);
    for (int i = 0; i <= VINCULUM_FIFO_SIZE; i++) {
        ck_assert(vinculum_can_write(&usb));
        SEND("\r");
    }
    ck_assert(!vinculum_can_write(&usb));
    drain();
    EXCHANGE("E\r", "E\r");
}

START_TEST(noise_keeps_the_position_in_the_file) {
    static const char *const pieces[] = {"\r", "\r",   "\r",   " ",           "RDF ",  "SEK ",
                                         "9",  "DIR ", "CLF ", "OPR LARGE\r", "LARGE", "RD "};
    uint64_t seed = 2;
    plug_in(&folder);
    SEND("IPA\r");
    for (int i = 0; i < 20000; i++) {
        const char *piece = pieces[test_random(&seed) % COUNT_OF(pieces)];
        send_bytes(piece, strlen(piece));
        drain();
        ck_assert_uint_le(usb.position, sizeof large);
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_boot_in_the_short_set);
    tcase_add_test(tests, the_extended_set_with_ascii_numbers);
    tcase_add_test(tests, a_file_larger_than_the_reply_buffer);
    tcase_add_test(tests, errors);
    tcase_add_test(tests, an_unread_reply_fills_the_fifo);
    tcase_add_test(tests, noise_keeps_the_position_in_the_file);
}

#include "machines/mark2/supervisor/supervisor.h"

#include "debug/target/host_files.h"
#include "machines/mark2/supervisor/sd_card.h"
#include "tests/support/fields.h"
#include "tests/support/test.h"

#include <stdio.h>

enum { HZ = 1000000, READY = 800000 };

static Supervisor pic;
static uint8_t reply[SUPERVISOR_MAX_REPLY];

static bool read_ones(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    (void)context, (void)offset;
    memset(bytes, 0xFF, size);
    return true;
}

static const Disk small_card = {"card", 4000, read_ones, NULL};

static void power_on(void) {
    pic = (Supervisor){0};
    supervisor_init(&pic);
    supervisor_reset(&pic, 0, HZ);
}

// Sends a command and `count` bytes of argument. Returns the size of the reply.
static size_t ask(const Disk *card, uint8_t command, uint32_t argument, int count) {
    ck_assert(!supervisor_write(&pic, card, READY, command));
    for (int i = 0; i < count; i++)
        ck_assert(!supervisor_write(&pic, card, READY, (uint8_t)(argument >> 8 * i)));
    size_t size = 0;
    while (supervisor_can_read(&pic))
        reply[size++] = supervisor_read(&pic);
    return size;
}

START_TEST(eeprom_survives_reset) {
    power_on();
    ck_assert_uint_eq(ask(NULL, 0x0B, 0x3F80, 2), 0);
    ck_assert(supervisor_write(&pic, NULL, 0, 0x3F));
    supervisor_reset(&pic, 0, HZ);
    ck_assert_uint_eq(ask(NULL, 0x0A, 0x80, 1), 1);
    ck_assert_uint_eq(reply[0], 0x3F);
    ck_assert_uint_eq(ask(NULL, 0x4A, 0x81, 1), 1);
    ck_assert_uint_eq(reply[0], 0xFF);
    ck_assert_uint_eq(ask(NULL, 0x23, 0, 0), 0);
}

START_TEST(writes_are_lost_while_a_reply_waits) {
    power_on();
    supervisor_write(&pic, &small_card, READY, 0x20);
    ck_assert(!supervisor_can_write(&pic));
    ck_assert(!supervisor_write(&pic, &small_card, READY, 0x3F));
    ck_assert_uint_eq(supervisor_read(&pic), 'O');
}

// These are the SD specification's examples.
START_TEST(crcs_are_the_cards) {
    ck_assert_uint_eq(sd_crc7((const uint8_t *)"\x40\0\0\0\0", 5), 0x4A);
    ck_assert_uint_eq(sd_crc7((const uint8_t *)"\x51\0\0\0\0", 5), 0x2A);
    power_on();
    ck_assert_uint_eq(ask(&small_card, 0x22, 0, 4), 515);
    ck_assert_mem_eq(reply + 512, "\xFF\x7F\xA1", 3);
    ck_assert_uint_eq(ask(&small_card, 0x20, 0, 0), 17);
    ck_assert_mem_eq(reply, "O\0ZDZ80DB", 9);
    ck_assert_uint_eq(reply[16], sd_crc7(reply + 1, 15) * 2U + 1);
}

START_TEST(the_csd_describes_a_card_that_just_holds_the_image) {
    power_on();
    for (int shift = 12; shift <= 40; shift++) {
        for (int nudge = -1; nudge <= 1; nudge++) {
            Disk card = {"card", (UINT64_C(1) << shift) + (uint64_t)nudge, read_ones, NULL};
            ck_assert_uint_eq(ask(&card, 0x21, 0, 0), 17);
            const uint8_t *csd = reply + 1;
            ck_assert_uint_eq(csd[0], card.size > UINT64_C(1) << 31 ? 0x40 : 0);
            int units = csd[0] ? (csd[7] & 63) << 16 | csd[8] << 8 | csd[9]
                               : (csd[6] & 3) << 10 | csd[7] << 2 | csd[8] >> 6;
            int scale = csd[0] ? 19 : ((csd[9] & 3) << 1 | csd[10] >> 7) + 2 + (csd[5] & 15);
            ck_assert_uint_lt((uint64_t)units << scale, card.size);
            ck_assert_uint_ge((uint64_t)(units + 1) << scale, card.size);
            ck_assert_uint_eq(csd[15], sd_crc7(csd, 15) * 2U + 1);
        }
    }
}

START_TEST(a_standard_card_takes_aligned_byte_offsets) {
    power_on();
    ask(&small_card, 0x22, 3584, 4);
    ck_assert_mem_eq(reply + 4000 - 3584, "\xFF\0", 2);
    ck_assert_uint_eq(ask(&small_card, 0x22, 1, 4), 515);
    ck_assert_mem_eq(reply, "E\x51\x20", 3);
    ask(&small_card, 0x22, 4096, 4);
    ck_assert_mem_eq(reply, "E\x51\x40", 3);
}

START_TEST(a_huge_image_is_read_by_block_number) {
    scratch_run("truncate -s 8G card && printf far | "
                "dd of=card bs=512 seek=16000000 conv=notrunc status=none");
    char path[512];
    (void)snprintf(path, sizeof path, "%s/card", scratch_folder());
    Disk card;
    Error error;
    ck_assert_msg(disk_open(&card, NULL, path, &error), "%s", error.message);
    power_on();
    ask(&card, 0x22, 16000000, 4);
    ck_assert_str_eq((char *)reply, "Ofar");

    Buffer lines = {0};
    DeviceReport report = report_into(&lines);
    supervisor_report(&pic, &card, READY, &report);
    ck_assert_contains(buffer_text(&lines), "capacity: high, 16777216 blocks\n");
    ck_assert_contains(buffer_text(&lines), "last block: 16000000\n");
    buffer_free(&lines);
    disk_close(&card);
}

START_TEST(faults_and_the_wait_for_the_card) {
    power_on();
    ck_assert(!supervisor_card_ready(&pic, &small_card, READY - 1));
    ck_assert(supervisor_card_ready(&pic, &small_card, READY));
    ck_assert(!supervisor_card_ready(&pic, NULL, READY));
    ck_assert_uint_eq(ask(NULL, 0x20, 0, 0), 17);
    ck_assert_mem_eq(reply, "T\x4A\xFF", 3);
    supervisor_set_fault(&pic, CARD_ERROR, READY);
    ck_assert_uint_eq(ask(&small_card, 0x21, 0, 0), 17);
    ck_assert_mem_eq(reply, "E\x49\x04", 3);
    supervisor_set_fault(&pic, CARD_TIMEOUT, READY);
    ck_assert_uint_eq(ask(&small_card, 0x22, 0, 4), 515);
    ck_assert_mem_eq(reply, "T\x51\xFF", 3);
    supervisor_set_fault(&pic, CARD_REMOVED, READY);
    ck_assert(!supervisor_card_ready(&pic, &small_card, READY));
    supervisor_set_fault(&pic, CARD_WORKING, HZ);
    ck_assert(!supervisor_card_ready(&pic, &small_card, HZ + READY - 1));
    ck_assert(supervisor_card_ready(&pic, &small_card, HZ + READY));
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, eeprom_survives_reset);
    tcase_add_test(tests, writes_are_lost_while_a_reply_waits);
    tcase_add_test(tests, crcs_are_the_cards);
    tcase_add_test(tests, the_csd_describes_a_card_that_just_holds_the_image);
    tcase_add_test(tests, a_standard_card_takes_aligned_byte_offsets);
    tcase_add_test(tests, a_huge_image_is_read_by_block_number);
    tcase_add_test(tests, faults_and_the_wait_for_the_card);
}

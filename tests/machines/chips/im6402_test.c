#include "machines/chips/im6402.h"

#include "tests/support/test.h"

// A bit takes 100 T-states.
enum { HZ = 960000, BAUD = 9600, IDLE = IM6402_BUFFER_EMPTY | IM6402_SENT };

static Im6402 uart;

static void start(void) {
    im6402_init(&uart, HZ, (Im6402Jumpers){BAUD, 8, IM6402_NO_PARITY, 1});
}

static int take(uint64_t now) {
    uint8_t byte;
    return im6402_take_sent(&uart, now, &byte) ? byte : -1;
}

START_TEST(jumpers_shape_the_frame) {
    static const struct {
        Im6402Jumpers jumpers;
        int time, byte;
    } frames[] = {{{BAUD, 8, IM6402_ODD, 2}, 1200, 0xFF},
                  {{BAUD, 5, IM6402_NO_PARITY, 2}, 750, 0x1F},
                  {{2400, 7, IM6402_EVEN, 1}, 4000, 0x7F}};
    im6402_init(&uart, HZ, frames[_i].jumpers);
    im6402_write(&uart, 0, 0xFF);
    ck_assert_uint_eq(im6402_deadline(&uart, 0), frames[_i].time);
    ck_assert_int_eq(take(frames[_i].time - 1), -1);
    ck_assert_int_eq(take(frames[_i].time), frames[_i].byte);
}
END_TEST

START_TEST(sends_back_to_back) {
    start();
    im6402_write(&uart, 0, 'a');
    ck_assert_int_eq(im6402_status(&uart, 0), IM6402_BUFFER_EMPTY);
    im6402_write(&uart, 1, 'b');
    im6402_write(&uart, 2, 'c');
    ck_assert_int_eq(im6402_status(&uart, 999), 0);
    ck_assert_uint_eq(im6402_deadline(&uart, 1500), 2000);
    ck_assert_int_eq(im6402_status(&uart, 2000), IDLE);
    ck_assert_int_eq(take(5000), 'a');
    ck_assert_int_eq(take(5000), 'c');
    ck_assert_int_eq(take(5000), -1);
}
END_TEST

START_TEST(errors_last_for_one_byte) {
    start();
    im6402_receive(&uart, 0, 'a');
    ck_assert(!im6402_can_receive(&uart, 1000));
    im6402_receive(&uart, 1000, 'b');
    ck_assert_int_eq(im6402_read(&uart, 2000), 'b');
    ck_assert_int_eq(im6402_status(&uart, 2000), IDLE | IM6402_OVERRUN);
    im6402_inject(&uart, 2000, IM6402_PARITY_ERROR | IM6402_FRAMING_ERROR);
    im6402_receive(&uart, 2000, 'c');
    ck_assert_int_eq(im6402_status(&uart, 3000), 0x3D);
    ck_assert_int_eq(im6402_read(&uart, 3000), 'c');
    im6402_receive(&uart, 3000, 'd');
    ck_assert_int_eq(im6402_status(&uart, 4000), IDLE | IM6402_DATA_READY);
}
END_TEST

START_TEST(a_frame_survives_a_new_rate_but_not_a_reset) {
    start();
    im6402_write(&uart, 0, 'a');
    im6402_receive(&uart, 0, 'b');
    im6402_set_rate(&uart, 500, 2 * HZ);
    ck_assert_uint_eq(im6402_deadline(&uart, 500), 1500);
    im6402_set_reset(&uart, 600, true);
    im6402_write(&uart, 700, 'c');
    ck_assert_int_eq(im6402_status(&uart, 9000), IDLE);
    ck_assert_int_eq(take(9000), -1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, jumpers_shape_the_frame, 0, 3);
    tcase_add_test(tests, sends_back_to_back);
    tcase_add_test(tests, errors_last_for_one_byte);
    tcase_add_test(tests, a_frame_survives_a_new_rate_but_not_a_reset);
}

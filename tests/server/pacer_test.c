#include "server/pacer.h"
#include "tests/support/test.h"

enum { HZ = 4000000, CYCLES_PER_MS = HZ / 1000, LEAD = PACER_TICK_MS * CYCLES_PER_MS };

static uint64_t ms(uint64_t count) {
    return count * NS_PER_MS;
}

START_TEST(a_machine_may_run_at_once) {
    Pacer pacer;
    pacer_start(&pacer, ms(77), 500, HZ);
    ck_assert_uint_eq(pacer_limit(&pacer, ms(77), 500), 500 + LEAD);
}
END_TEST

START_TEST(uneven_ticks_do_not_drift) {
    Pacer pacer;
    uint64_t seed = 1, now = 0, clock = 0;
    pacer_start(&pacer, now, clock, HZ);
    // This is over two hours, in which nanoseconds times hertz passes 64 bits.
    for (int tick = 0; tick < 200000; tick++) {
        now += test_random(&seed) % ms(PACER_MAX_LAG_MS);
        clock = pacer_limit(&pacer, now, clock);
    }
    ck_assert_uint_eq(clock, now / (NS_PER_MS / CYCLES_PER_MS) + LEAD);
}
END_TEST

START_TEST(a_long_stall_is_not_made_up) {
    Pacer pacer;
    pacer_start(&pacer, 0, 0, HZ);
    ck_assert_uint_eq(pacer_limit(&pacer, ms(5000), 100), 100 + LEAD);
    ck_assert_uint_eq(pacer_limit(&pacer, ms(5001), 100 + LEAD), 100 + LEAD + CYCLES_PER_MS);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_machine_may_run_at_once);
    tcase_add_test(tests, uneven_ticks_do_not_drift);
    tcase_add_test(tests, a_long_stall_is_not_made_up);
}

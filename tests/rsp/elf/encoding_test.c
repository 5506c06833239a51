#include "rsp/elf/encoding.h"

#include "tests/support/test.h"

static int64_t decode_leb128(const Buffer *bytes, bool is_signed) {
    int64_t value = 0, weight = 1;
    for (size_t i = 0; i < bytes->size; i++, weight *= 128) {
        ck_assert_int_eq(bytes->bytes[i] >= 128, i + 1 < bytes->size);
        value += bytes->bytes[i] % 128 * weight;
    }
    return is_signed && value >= weight / 2 ? value - weight : value;
}

START_TEST(leb128_round_trips) {
    uint64_t state = 1;
    Buffer out = {0};
    for (int round = 0; round < 2000; round++) {
        uint32_t value = test_random(&state) >> round % 32;
        buffer_clear(&out);
        encode_uleb128(&out, value);
        ck_assert_int_eq(decode_leb128(&out, false), value);

        int64_t signed_value = round / 32 % 2 ? -(int64_t)value : value;
        buffer_clear(&out);
        encode_sleb128(&out, signed_value);
        ck_assert_int_eq(decode_leb128(&out, true), signed_value);
    }
    buffer_free(&out);
}
END_TEST

START_TEST(a_length_counts_what_follows_it) {
    Buffer out = {0};
    encode_u16(&out, 0x1234);
    size_t start = encode_length_begin(&out);
    encode_string(&out, "ab");
    encode_padding(&out, 4);
    encode_length_end(&out, start);
    ck_assert_uint_eq(out.size, 12);
    ck_assert_mem_eq(out.bytes, "\x34\x12\6\0\0\0ab\0\0\0\0", 12);
    buffer_free(&out);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, leb128_round_trips);
    tcase_add_test(tests, a_length_counts_what_follows_it);
}

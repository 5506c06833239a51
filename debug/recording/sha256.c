#include "debug/recording/sha256.h"

#include <stdio.h>
#include <string.h>

enum { BLOCK_SIZE = 64, ROUNDS = 64, STATE_WORDS = 8, LENGTH_SIZE = 8, END_MARK = 0x80 };

// The fractions of the square roots, and of the cube roots, of the first primes.
static const uint32_t first_state[STATE_WORDS] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                                  0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
static const uint32_t round_constants[ROUNDS] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};

static uint32_t rotate(uint32_t word, int count) {
    return word >> count | word << (32 - count);
}

static void absorb(uint32_t state[STATE_WORDS], const uint8_t *block) {
    uint32_t schedule[ROUNDS] = {0};
    for (int i = 0; i < BLOCK_SIZE; i++)
        schedule[i / 4] = schedule[i / 4] << 8 | block[i];
    for (int i = BLOCK_SIZE / 4; i < ROUNDS; i++) {
        uint32_t far = schedule[i - 15];
        uint32_t near = schedule[i - 2];
        schedule[i] = schedule[i - 16] + (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) +
                      schedule[i - 7] + (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
    }
    uint32_t work[STATE_WORDS];
    memcpy(work, state, sizeof work);
    for (int i = 0; i < ROUNDS; i++) {
        uint32_t a = work[0];
        uint32_t e = work[4];
        uint32_t choice = (e & work[5]) ^ (~e & work[6]);
        uint32_t majority = (a & work[1]) ^ (a & work[2]) ^ (work[1] & work[2]);
        uint32_t sum = work[7] + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + choice +
                       round_constants[i] + schedule[i];
        memmove(work + 1, work, sizeof work - sizeof *work);
        work[4] += sum;
        work[0] = sum + (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + majority;
    }
    for (int i = 0; i < STATE_WORDS; i++)
        state[i] += work[i];
}

void sha256(const uint8_t *bytes, size_t size, uint8_t digest[SHA256_SIZE]) {
    uint32_t state[STATE_WORDS];
    memcpy(state, first_state, sizeof state);
    size_t rest = size % BLOCK_SIZE;
    for (size_t at = 0; at < size - rest; at += BLOCK_SIZE)
        absorb(state, bytes + at);

    uint8_t tail[2 * BLOCK_SIZE] = {0};
    size_t tail_size = rest + LENGTH_SIZE < BLOCK_SIZE ? BLOCK_SIZE : sizeof tail;
    if (rest > 0)
        memcpy(tail, bytes + size - rest, rest);
    tail[rest] = END_MARK;
    for (int i = 0; i < LENGTH_SIZE; i++)
        tail[tail_size - 1 - i] = (uint8_t)((uint64_t)size * 8 >> 8 * i);
    for (size_t at = 0; at < tail_size; at += BLOCK_SIZE)
        absorb(state, tail + at);
    for (int i = 0; i < SHA256_SIZE; i++)
        digest[i] = (uint8_t)(state[i / 4] >> (24 - 8 * (i % 4)));
}

void sha256_format(const uint8_t digest[SHA256_SIZE], char text[SHA256_TEXT_SIZE]) {
    for (size_t i = 0; i < SHA256_SIZE; i++)
        snprintf(text + 2 * i, SHA256_TEXT_SIZE - 2 * i, "%02x", digest[i]);
}

#include "entry.h"

enum { SIZE = 8000, ROUNDS = 60 };

static unsigned char composite[SIZE];

unsigned workload(void) {
    unsigned sum = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        for (unsigned i = 0; i < SIZE; i++)
            composite[i] = 0;
        for (unsigned i = 2; i < SIZE; i++) {
            if (composite[i])
                continue;
            sum += i;
            for (unsigned multiple = i + i; multiple < SIZE; multiple += i)
                composite[multiple] = 1;
        }
    }
    return sum;
}

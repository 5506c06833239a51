#include "entry.h"

enum { SIZE = 500, ROUNDS = 10 };

static unsigned items[SIZE];

static void insertion_sort(void) {
    for (unsigned i = 1; i < SIZE; i++) {
        unsigned item = items[i], place = i;
        for (; place > 0 && items[place - 1] > item; place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

unsigned workload(void) {
    unsigned seed = 1, sum = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        for (unsigned i = 0; i < SIZE; i++)
            items[i] = seed = seed * 25173 + 13849;
        insertion_sort();
        for (unsigned i = 0; i < SIZE; i++)
            sum = sum * 3 + items[i];
    }
    return sum;
}

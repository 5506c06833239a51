#include "entry.h"

static unsigned fibonacci(unsigned char n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

unsigned workload(void) {
    return fibonacci(29);
}

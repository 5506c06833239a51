/* A corner shop's till. Keys 1 to 4 buy something, and Stop leaves. */
#include "nc100.h"

#define ITEM_COUNT 4
#define PRICE_COLUMN 20

struct item {
    const char *name;
    unsigned price; /* In pence. */
    unsigned char bought;
};

struct item shelf[ITEM_COUNT] = {
    {"Tea", 85, 1},
    {"Biscuits", 42, 2},
    {"Marmalade", 110, 0},
    {"AA batteries", 199, 0},
};
unsigned total;

static void print_number(unsigned number) {
    if (number >= 10) {
        print_number(number / 10);
    }
    nc_txtoutput('0' + number % 10);
}

static void print_price(unsigned char row, unsigned pence) {
    nc_txtsetcursor(PRICE_COLUMN, row);
    print_number(pence);
    nc_txtoutput('p');
}

static unsigned cost(const struct item *item) {
    return item->price * item->bought;
}

static void show_bill(void) {
    nc_txtclearwindow();
    nc_txtboldon();
    nc_textout("Corner shop: 1 to 4 buys, Stop leaves");
    nc_txtboldoff();

    total = 0;
    for (unsigned char i = 0; i < ITEM_COUNT; i++) {
        const struct item *item = &shelf[i];
        nc_txtsetcursor(0, i + 2);
        print_number(item->bought);
        nc_textout(" x ");
        nc_textout(item->name);
        print_price(i + 2, cost(item));
        total += cost(item);
    }
    nc_txtsetcursor(0, ITEM_COUNT + 3);
    nc_textout("Total");
    print_price(ITEM_COUNT + 3, total);
}

void main(void) {
    int key;
    do {
        show_bill();
        key = nc_kmwaitkbd();
        if (key >= '1' && key < '1' + ITEM_COUNT) {
            shelf[key - '1'].bought++;
        }
    } while (key != NC_STOP);
}

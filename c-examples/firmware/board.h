// All that the firmware asks of its board.
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void print(const char *text);

static inline void print_number(const char *before, uint64_t number) {
    char digits[21] = {0}, *first = digits + 20;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(before);
    print(first);
}

#endif

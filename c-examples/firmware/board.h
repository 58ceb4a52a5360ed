// All that the firmware asks of its board.
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void print(const char *text);

static inline void print_number(const char *before, uint32_t number) {
    char digits[11] = {0}, *first = digits + 10;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(before);
    print(first);
}

#endif

// All that the firmware asks of its board.
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void print(const char *text);

// For spans of up to 171 seconds. The first call starts the clock.
uint64_t nanoseconds_since_last_call(void);

// Holds the program so far to 4 KiB of stack, and the rest of it to `bytes`.
void raise_stack_budget(uint32_t bytes);

static inline void print_number(const char *before, uint32_t number) {
    char digits[11] = {0}, *first = digits + 10;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(before);
    print(first);
}

#endif

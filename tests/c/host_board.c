// The firmware's board, for running the same programs on the host.
#include <stdio.h>

#include "board.h"

void print(const char *text) { fputs(text, stdout); }

// Only the emulated board counts instructions.
uint64_t nanoseconds_since_last_call(void) { return 0; }

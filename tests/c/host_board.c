// The firmware's board, for running the same programs on the host.
#include <stdio.h>

#include "board.h"

void print(const char *text) { fputs(text, stdout); }

// A board for bare RISC-V code under qemu's user mode, which takes Linux's system calls.
#include "board.h"

enum { SYS_WRITE = 64, SYS_EXIT = 93 };

int main(void);

static void system_call(long number, long first, const void *second, long third) {
    register long a0 __asm__("a0") = first, a2 __asm__("a2") = third, a7 __asm__("a7") = number;
    register const void *a1 __asm__("a1") = second;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
}

void print(const char *text) {
    long length = 0;
    while (text[length]) length++;
    system_call(SYS_WRITE, 1, text, length);
}

void _start(void) { system_call(SYS_EXIT, main(), 0, 0); }

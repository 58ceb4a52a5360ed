// Start-up for a Cortex-M4. It runs main() on a painted stack, and reports how much was used.
#include "board.h"

static uint32_t stack_budget = 4096;
#define PAINT 0xa5c3a5c3u

// From Arm's semihosting specification.
enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, EXIT_DONE = 0x20026, EXIT_ERROR = 0x20023 };

extern uint32_t stack_start[], stack_end[], data_start[], data_end[], data_image[];
extern uint32_t bss_start[], bss_end[];
int main(void);

static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void print(const char *text) { semihost(SYS_WRITE0, (uintptr_t)text); }

uint64_t nanoseconds_since_last_call(void) {
    // The board's first timer counts down at 25 MHz.
    enum { CONTROL, VALUE, RELOAD, NANOSECONDS_PER_TICK = 40 };
    volatile uint32_t *timer = (volatile uint32_t *)0x40000000;
    uint32_t ticks = UINT32_MAX - timer[VALUE];
    timer[RELOAD] = timer[VALUE] = UINT32_MAX;
    timer[CONTROL] = 1;
    return (uint64_t)ticks * NANOSECONDS_PER_TICK;
}

// Also the handler of processor faults. Only a debug build of the library can call it.
void abort(void) {
    print("failed\n");
    for (;;) semihost(SYS_EXIT, EXIT_ERROR);
}

static void check_stack(void) {
    const volatile uint32_t *word = stack_start;
    while (*word == PAINT) word++;
    uintptr_t used = (uintptr_t)stack_end - (uintptr_t)word;
    print_number("stack: ", used);
    print_number(" bytes of ", stack_budget);
    print("\n");
    if (used > stack_budget) abort();
}

void raise_stack_budget(uint32_t bytes) {
    check_stack();
    stack_budget = bytes;
}

void reset(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xe000ed88 |= 0xfu << 20; // CPACR: switch the FPU on.
    __asm__ volatile("dsb\n isb");
#endif
    volatile uint32_t *word, *image = data_image, *stack_pointer;
    for (word = data_start; word < data_end; word++) *word = *image++;
    for (word = bss_start; word < bss_end; word++) *word = 0;
    __asm__ volatile("mov %0, sp" : "=r"(stack_pointer));
    for (word = stack_start; word < stack_pointer; word++) *word = PAINT;

    int status = main();

    check_stack();
    if (status != 0) abort();
    semihost(SYS_EXIT, EXIT_DONE);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_end, {reset, abort, abort}};

/* Arm's MPS2 AN386 board, cut down to 64 KiB of RAM, stack included. --defsym can set both. */
stack_size = DEFINED(stack_size) ? stack_size : 16K;
ram_size = DEFINED(ram_size) ? ram_size : 64K;

MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 1M
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = ram_size
}

ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) } > FLASH

    /* The stack comes first, so that an overflow faults and spoils no data. */
    .stack (NOLOAD) : { stack_start = .; . += stack_size; stack_end = .; } > RAM
    .data : ALIGN(4) { data_start = .; *(.data .data.*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(4) { bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; } > RAM
}

// A board for WebAssembly. run.mjs supplies the import, and calls run().
#include "board.h"

int main(void);

__attribute__((import_module("board"), import_name("print"))) void host_print(const char *text);

void print(const char *text) { host_print(text); }

__attribute__((export_name("run"))) int run(void) { return main(); }

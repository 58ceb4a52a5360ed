// Runs a program that was linked with wasm.c:  node run.mjs PROGRAM.wasm
import { readFileSync } from "node:fs";

const print = (start) => {
    const bytes = new Uint8Array(instance.exports.memory.buffer, start);
    process.stdout.write(bytes.slice(0, bytes.indexOf(0)));
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { board: { print } });
process.exitCode = instance.exports.run();

#!/bin/sh
# usage: wasi.sh PROGRAM
# Runs a WASI program under Node, with the current folder open to it.
exec node --no-warnings --input-type=module --eval '
    import { readFileSync } from "node:fs";
    import { WASI } from "node:wasi";
    const wasi = new WASI({ version: "preview1", preopens: { ".": "." }, returnOnExit: true });
    const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[1]), { wasi_snapshot_preview1: wasi.wasiImport });
    process.exitCode = wasi.start(instance);' "$1"

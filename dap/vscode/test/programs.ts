// Programs that several test files debug. A comment such as `; @call` names its line.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";

import { Bench, CARD_HEADER, Client, SOURCE } from "./harness";

/** For the bare machine. It never ends. */
export const NESTED = `start:  ld sp, 0x8000   ; @start
        call outer      ; @call
        ld a, 1         ; @after
spin:   jr spin         ; @spin
outer:  call inner      ; @outer
        ret             ; @leave
inner:  inc b           ; @inner
        ret             ; @return
`;

/** The launch arguments for a program on the bare machine. */
export function bare(bench: Bench, source = NESTED, more: object = {}): object {
    return { program: bench.assemble(source), machine: "z80", stopOnEntry: true, ...more };
}

/** Assembles an NC100 card, whose code may name the firmware's routines. */
export function card(bench: Bench, code: string, stem = "program"): string {
    const names = path.join(SOURCE, "examples", "nc100-hello", "nc100.inc");
    fs.copyFileSync(names, bench.path("nc100.inc"));
    return bench.assemble(`        include "nc100.inc"\n${CARD_HEADER}start:\n${code}`, stem);
}

/** Card code that sends "S" to the serial port and "P" to the printer, and returns. */
export const SEND_AND_PRINT = `        ld a, 'P'
        out (0x40), a
        ld a, 0xc7      ; The printer's strobe rises and falls, with the UART on at 19200 baud.
        out (0x30), a
        ld a, 0x87
        out (0x30), a
        xor a
        out (0xc1), a
        out (0xc1), a
        out (0xc1), a
        ld a, 0x40      ; Reset, then 8N1 with both directions enabled.
        out (0xc1), a
        ld a, 0x4e
        out (0xc1), a
        ld a, 0x37
        out (0xc1), a
        ld a, 'S'
        out (0xc0), a
        ld bc, 2000
drain:  dec bc
        ld a, b
        or c
        jr nz, drain
        ret
`;

/** Launches, and waits for the stop on entry. */
export async function enter(bench: Bench, args: object = bare(bench)): Promise<Client> {
    const client = await bench.launch({ stopOnEntry: true, ...args });
    assert.equal((await client.stopped()).reason, "entry");
    return client;
}

export async function assertAt(
    bench: Bench,
    client: Client,
    marker: string,
    file = "program.asm",
): Promise<void> {
    const { source, line } = await client.top();
    assert.deepEqual([source?.path, line], [bench.path(file), bench.line(file, marker)]);
}

/** Continues to a line, leaving no breakpoint there. */
export async function runTo(
    bench: Bench,
    client: Client,
    marker: string,
    file = "program.asm",
): Promise<void> {
    await client.breakAt(bench.path(file), bench.line(file, marker));
    assert.equal((await client.go("continue")).reason, "breakpoint");
    await client.breakAt(bench.path(file));
    await assertAt(bench, client, marker, file);
}

export async function readBytes(client: Client, address: number, count: number): Promise<Buffer> {
    const memoryReference = `0x${address.toString(16)}`;
    const { data } = await client.ask<{ data: string }>("readMemory", { memoryReference, count });
    return Buffer.from(data, "base64");
}

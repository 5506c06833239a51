// Reading, writing and disassembling memory.
import assert from "node:assert/strict";

import { DebugProtocol } from "@vscode/debugprotocol";

import { Bench, CARD_HEADER, Client, dapTest } from "./harness";

type Row = DebugProtocol.DisassembledInstruction;
type Memory = NonNullable<DebugProtocol.ReadMemoryResponse["body"]>;

const PROGRAM = `start:  ld sp,0x8000 ; @first
        call work
        halt
table:  db 0x21,0x21,0x21,0x21,0x21 ; @table
work:   ld hl,(table) ; @work
        ld (ix+1),0x21
        ret
`;

async function start(bench: Bench, source = PROGRAM, machine = "z80"): Promise<Client> {
    const client = await bench.launch({
        program: bench.assemble(source),
        machine,
        stopOnEntry: true,
    });
    await client.stopped();
    return client;
}

function read(client: Client, memoryReference: string, count: number, offset = 0): Promise<Memory> {
    return client.ask<Memory>("readMemory", { memoryReference, count, offset });
}

function hex(memory: Memory): string {
    return Buffer.from(memory.data ?? "", "base64").toString("hex");
}

async function list(
    client: Client,
    memoryReference: string,
    instructionOffset: number,
    instructionCount: number,
    more: object = {},
): Promise<Row[]> {
    const args = { memoryReference, instructionOffset, instructionCount, ...more };
    const { instructions } = await client.ask<{ instructions: Row[] }>("disassemble", args);
    assert.equal(instructions.length, instructionCount);
    return instructions;
}

const addresses = (rows: Row[]): number[] => rows.map((row) => Number(row.address));

dapTest("reads memory up to its ends", async (bench) => {
    const client = await start(bench);
    assert.deepEqual(await read(client, "0x0000", 3), { address: "0x0000", data: "MQCA" });
    assert.equal(hex(await read(client, "9", 2, -6)), "cd0c");
    assert.equal(hex(await read(client, "0", 0)), "");
    assert.equal(hex(await read(client, "0", 1 << 20)).length, 2 * 0x10000);
    const last = await read(client, "0xfffe", 5);
    assert.deepEqual([hex(last).length, last.unreadableBytes], [4, 3]);
    assert.deepEqual(await read(client, "0", 8, -3), {
        address: "-3",
        data: "",
        unreadableBytes: 3,
    });
    assert.equal((await read(client, "0xffff", 8, 1)).unreadableBytes, 8);
});

dapTest("writes all of the bytes, or as many as it is allowed to", async (bench) => {
    const client = await start(bench);
    for (let size = 0; size <= 7; size++) {
        const bytes = Buffer.from(Array.from({ length: size }, (_, i) => 255 - 37 * i - size));
        const args = { memoryReference: "0x9000", offset: -1, data: bytes.toString("base64") };
        assert.deepEqual(await client.ask("writeMemory", args), { bytesWritten: size });
        assert.equal((await read(client, "0x8fff", size)).data, args.data);
    }
    await client.event("invalidated");
    const before = await read(client, "0xfffe", 2);
    const args = { memoryReference: "0xfff0", offset: 14, data: "AQID" };
    assert.match(await client.refused("writeMemory", args), /byte 3 of 3/);
    assert.deepEqual(await read(client, "0xfffe", 2), before);
    const partial = await client.ask("writeMemory", { ...args, allowPartial: true });
    assert.deepEqual(partial, { offset: 14, bytesWritten: 2 });
    assert.equal(hex(await read(client, "0xfffe", 2)), "0102");
    assert.equal(hex(await read(client, "0", 1)), "31");
});

dapTest("disassembles with names, bytes and lines", async (bench) => {
    const client = await start(bench);
    const rows = await list(client, "0x0000", 0, 8);
    assert.deepEqual(
        rows.map((row) => row.instruction),
        [
            "ld sp,0x8000",
            "call work",
            "halt",
            "db 0x21,0x21,0x21,0x21",
            "db 0x21",
            "ld hl,(table)",
            "ld (ix+0x01),0x21",
            "ret",
        ],
    );
    assert.deepEqual(rows[5], {
        address: "0x000c",
        instructionBytes: "2a 07 00",
        instruction: "ld hl,(table)",
        symbol: "work",
        location: { name: "program.asm", path: bench.path("program.asm") },
        line: bench.line("program.asm", "@work"),
    });
    const [plain] = await list(client, "0", 0, 1, { offset: 3, resolveSymbols: false });
    assert.equal(plain.instruction, "call 0x000c");
    assert.deepEqual(await list(client, "0", 5, 3), rows.slice(5));
    assert.deepEqual(await list(client, "0x000c", -5, 8), rows);
});

dapTest("pads a listing outside memory", async (bench) => {
    const client = await start(bench);
    const low = await list(client, "0x0003", -3, 5);
    assert.deepEqual(addresses(low), [-2, -1, 0, 3, 6]);
    assert.equal(low[0].presentationHint, "invalid");
    assert.deepEqual(addresses(await list(client, "0", 0, 3, { offset: -2 })), [-2, -1, 0]);
    await client.ask("writeMemory", { memoryReference: "0xfffe", data: "AMM=" });
    const high = await list(client, "0xfffe", 0, 3);
    assert.deepEqual(
        high.map((row) => row.instruction),
        ["nop", "db 0xc3", "??"],
    );
    assert.deepEqual(addresses(high), [0xfffe, 0xffff, 0x10000]);
    for (const far of [-(2 ** 31), 2 ** 31 - 1]) {
        assert.deepEqual(addresses(await list(client, "0", 0, 2, { offset: far })), [far, far + 1]);
        assert.equal((await list(client, "0", far, 2))[0].presentationHint, "invalid");
    }
});

dapTest("lists any bytes in order, with no gaps, through the reference", async (bench) => {
    const client = await start(bench);
    let seed = 1;
    const noise = Buffer.from(Array.from({ length: 4096 }, () => (seed = (seed * 75) % 65537)));
    await client.ask("writeMemory", { memoryReference: "0x4000", data: noise.toString("base64") });
    for (let origin = 0x4800; origin < 0x4810; origin++) {
        const rows = await list(client, String(origin), -50, 100);
        assert.equal(Number(rows[50].address), origin);
        const ends = rows.map(
            (row) => Number(row.address) + String(row.instructionBytes).split(" ").length,
        );
        assert.deepEqual(addresses(rows).slice(1), ends.slice(0, -1));
        assert.deepEqual(await list(client, String(origin), -50, 20), rows.slice(0, 20));
    }
});

dapTest("keeps to the bank of a reference", async (bench) => {
    const client = await start(bench, `${CARD_HEADER}start: ld a,1\n ret\n`, "nc100");
    const pc = String((await client.top()).instructionPointerReference);
    assert.ok(Number(pc) > 0xffff);
    const rows = await list(client, pc, -1000, 1002);
    assert.deepEqual([rows[1000].address, rows[0].presentationHint], [pc, "invalid"]);
    const real = addresses(rows.filter((row) => row.presentationHint !== "invalid"));
    assert.equal(real[0], Number(pc) - (Number(pc) % 0x4000));
    assert.deepEqual(
        addresses(rows),
        [...new Set(addresses(rows))].sort((a, b) => a - b),
    );
    // The same bank, seen where another is mapped.
    const elsewhere = String(Number(pc) - 0xc000 + 0x4000);
    assert.equal(hex(await read(client, elsewhere, 3, 0x200 - (Number(pc) % 0x4000))), "4e4331");
});

dapTest("refuses wrong arguments about memory", async (bench) => {
    const client = await start(bench);
    const at = { memoryReference: "0" };
    const cases: [string, object | undefined, RegExp][] = [
        ["readMemory", undefined, /memoryReference/],
        ["readMemory", at, /count/],
        ["readMemory", { ...at, count: -1 }, /count/],
        ["readMemory", { ...at, count: 1, offset: "1" }, /offset/],
        ["readMemory", { memoryReference: "here", count: 1 }, /here/],
        ["readMemory", { memoryReference: "0x7f0000", count: 1 }, /0x7f0000/],
        ["writeMemory", at, /data/],
        ["writeMemory", { ...at, data: "AA!A" }, /character 3/],
        ["writeMemory", { ...at, data: "AAAAA" }, /whole bytes/],
        ["writeMemory", { ...at, data: "AA=" }, /whole bytes/],
        ["writeMemory", { ...at, data: "AA==", allowPartial: 1 }, /allowPartial/],
        ["disassemble", at, /instructionCount/],
        ["disassemble", { ...at, instructionCount: 1e9 }, /instructionCount/],
        [
            "disassemble",
            { ...at, instructionCount: 1, instructionOffset: 0.5 },
            /instructionOffset/,
        ],
    ];
    for (const [command, args, reason] of cases)
        assert.match(await client.refused(command, args), reason);
    assert.equal(hex(await read(client, "0", 3)), "310080");
});

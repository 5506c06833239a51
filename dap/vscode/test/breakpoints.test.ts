// Breakpoints of every kind, and the exception filters.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";

import { DebugProtocol } from "@vscode/debugprotocol";

import { Bench, CARD_HEADER, Client, dapTest } from "./harness";

type Breakpoint = DebugProtocol.Breakpoint;
type DataInfo = DebugProtocol.DataBreakpointInfoResponse["body"];

// A counts from 1 to 9 in the loop.
const COUNTER = `bump:   macro
        inc de          ; @macro
        endm
start:  ld sp,0x8000    ; @start
        ld de,0
        xor a
        ld b,9
                        ; @blank
loop:   inc a           ; @loop
store:  ld (total),a    ; @store
        ld hl,(total)   ; @load
        out (0x12),a    ; @out
        bump            ; @first
        bump            ; @second
        djnz loop       ; @again
c:      in a,(0xb9)     ; @in
done:   jr done         ; @done
total:  dw 0            ; @data
`;

const SQUARES = `int total;
struct { char x; int y; } point;
int square(int n) {
    volatile int result = n * n; // @body
    return result + 0x100; // @return
}
void main(void) {
    for (int i = 1; i <= 5; i++)
        total += square(i) - 0x100;
    point.x = 1;
    point.y = 2;
    for (;;) total = 0; // @done
}
`;

async function set(client: Client, kind: string, ...breakpoints: object[]): Promise<Breakpoint[]> {
    type Body = DebugProtocol.SetBreakpointsResponse["body"];
    return (await client.ask<Body>(`set${kind}Breakpoints`, { breakpoints })).breakpoints;
}

async function value(client: Client, expression: string): Promise<number> {
    const args = { expression, frameId: (await client.top()).id, context: "watch" };
    return parseInt((await client.ask<{ result: string }>("evaluate", args)).result);
}

function assertRefused(breakpoint: Breakpoint | undefined, why: RegExp): void {
    assert.equal(breakpoint?.verified, false);
    assert.equal(breakpoint.reason, "failed");
    assert.match(breakpoint.message ?? "", why);
}

/** A program that is stopped at its entry. */
class Debuggee {
    constructor(
        readonly client: Client,
        private readonly bench: Bench,
        readonly path: string,
    ) {}

    static async start(bench: Bench, text = COUNTER, machine = "z80"): Promise<Debuggee> {
        const isC = text === SQUARES;
        const program = isC ? bench.compile(text) : bench.assemble(text);
        const client = await bench.launch({ program, machine, stopOnEntry: true });
        await client.stopped();
        return new Debuggee(client, bench, bench.path(isC ? "program.c" : "program.asm"));
    }

    line(marker: string): number {
        return this.bench.line(this.path, `@${marker}`);
    }

    async setLines(...breakpoints: object[]): Promise<Breakpoint[]> {
        const args = { source: { path: this.path }, breakpoints };
        return (await this.client.ask<{ breakpoints: Breakpoint[] }>("setBreakpoints", args))
            .breakpoints;
    }

    info(args: object): Promise<DataInfo> {
        return this.client.ask<DataInfo>("dataBreakpointInfo", args);
    }

    async reaches(marker: string, reason: string, hit: Breakpoint | undefined): Promise<void> {
        const stop = await this.client.go("continue");
        assert.deepEqual([stop.reason, stop.hitBreakpointIds], [reason, [hit?.id]]);
        assert.equal((await this.client.top()).line, this.line(marker));
    }

    /** The expression's value at each stop on the way to `done`. */
    async valuesAtStops(expression: string): Promise<number[]> {
        const name = `${this.path}:${String(this.line("done"))}`;
        const [end] = await set(this.client, "Instruction", { instructionReference: name });
        const values = [];
        while (!(await this.client.go("continue")).hitBreakpointIds?.includes(Number(end?.id)))
            values.push(await value(this.client, expression));
        return values;
    }
}

dapTest("a line with no code moves on, and a macro's line has every expansion", async (bench) => {
    const program = await Debuggee.start(bench);
    const lines = [program.line("blank"), program.line("macro")];
    const [moved, macro] = await program.client.breakAt(program.path, ...lines);
    assert.deepEqual([moved?.verified, moved?.line], [true, program.line("loop")]);
    assert.equal(moved?.source?.path, program.path);
    await program.reaches("loop", "breakpoint", moved);
    for (const count of [0, 1]) {
        assert.deepEqual((await program.client.go("continue")).hitBreakpointIds, [macro?.id]);
        assert.equal(await value(program.client, "de"), count);
    }
    await program.client.breakAt(program.path);
    assert.deepEqual(await program.valuesAtStops("a"), []);
});

dapTest("one that cannot be placed says why", async (bench) => {
    const program = await Debuggee.start(bench);
    const { client } = program;
    const line = program.line("loop");
    assertRefused((await client.breakAt(bench.path("other.asm"), 1))[0], /no debug information/);
    const lines = await program.setLines(
        { line: program.line("data") },
        { line, condition: "a == nowhere" },
        { line, hitCondition: "often" },
        { line, logMessage: "{a" },
    );
    assertRefused(lines[0], /no code at or after line 18/);
    assertRefused(lines[1], /column 6.*nowhere/);
    assertRefused(lines[2], /hit count 'often'/);
    assertRefused(lines[3], /has no '}'/);
    const names = ["nowhere", "out 0x100", "in 5-4", ""].map((name) => ({ name }));
    const functions = await set(client, "Function", ...names);
    assertRefused(functions[0], /nowhere/);
    assertRefused(functions[1], /from 0x00 to 0xff/);
    assertRefused(functions[2], /from 0x05 to 0xff/);
    assertRefused(functions[3], /column 1/);
    const data = await set(
        client,
        "Data",
        { dataId: "gone" },
        { dataId: "total,0" },
        { dataId: "in 1", accessType: "write" },
    );
    assertRefused(data[0], /gone/);
    assertRefused(data[1], /1 to 65536 bytes/);
    assertRefused(data[2], /never sees/);
    const before = { instructionReference: "0x0000", offset: -1 };
    assertRefused((await set(client, "Instruction", before))[0], /outside memory/);
    assert.deepEqual(await program.valuesAtStops("a"), []);
});

dapTest("a hit counts only when the condition holds", async (bench) => {
    const program = await Debuggee.start(bench);
    const line = program.line("store");
    await program.setLines({ line, condition: "a & 1", hitCondition: "% 2" });
    assert.deepEqual(await program.valuesAtStops("a"), [3, 7]);
});

dapTest("a logpoint prints and runs on, and expansions share a count", async (bench) => {
    const program = await Debuggee.start(bench);
    const logMessage = "{{de}} is {de} or {de:x}";
    await program.setLines({ line: program.line("macro"), hitCondition: ">= 17", logMessage });
    assert.deepEqual(await program.valuesAtStops("a"), []);
    assert.match(program.client.output(), /^\{de\} is 16 or 0x10\n\{de\} is 17 or 0x11\n/m);
    assert.doesNotMatch(program.client.output(), /is 15/);
});

dapTest("an unchanged breakpoint keeps its id and its count", async (bench) => {
    const program = await Debuggee.start(bench);
    const third = { line: program.line("store"), hitCondition: "3" };
    const out = { line: program.line("out") };
    const [counted, plain] = await program.setLines(third, out);
    const [named] = await set(program.client, "Function", { name: "c" });
    await program.reaches("out", "breakpoint", plain);
    const [edited, kept] = await program.setLines({ ...out, condition: "0" }, third);
    assert.equal(kept?.id, counted?.id);
    assert.equal(new Set([counted?.id, plain?.id, named?.id, edited?.id]).size, 4);
    await program.client.breakAt(bench.path("other.asm"));
    await set(program.client, "Data");
    await program.reaches("store", "breakpoint", counted);
    assert.equal(await value(program.client, "a"), 3);
    await program.reaches("in", "function breakpoint", named);
});

dapTest("a malformed request changes nothing", async (bench) => {
    const program = await Debuggee.start(bench);
    const [kept] = await program.setLines({ line: program.line("done") });
    const source = { path: program.path };
    const good = { line: program.line("loop") };
    const requests: [string, object, RegExp][] = [
        ["setBreakpoints", { breakpoints: [] }, /source/],
        ["setBreakpoints", { source, breakpoints: {} }, /must be an array/],
        ["setBreakpoints", { source, breakpoints: [good, 3] }, /breakpoints\[1\].*object/],
        ["setBreakpoints", { source, breakpoints: [good, { line: "3" }] }, /'line'/],
        ["setBreakpoints", { source, breakpoints: [{ ...good, condition: 1 }] }, /'condition'/],
        ["setBreakpoints", { source, lines: ["3"] }, /'lines'/],
        ["setBreakpoints", { source, breakpoints: Array(4097).fill(good) }, /limit is 4096/],
        ["setFunctionBreakpoints", {}, /'breakpoints' is missing/],
        ["setFunctionBreakpoints", { breakpoints: [{ name: "loop" }, {}] }, /'name'/],
        ["setInstructionBreakpoints", { breakpoints: [{ instructionReference: 0 }] }, /string/],
        ["setDataBreakpoints", { breakpoints: [{ dataId: "total", accessType: "x" }] }, /read/],
        ["dataBreakpointInfo", { name: "total", bytes: 0 }, /'bytes'/],
        ["setExceptionBreakpoints", { filters: [1] }, /strings/],
        ["breakpointLocations", { source }, /'line'/],
    ];
    for (const [command, args, why] of requests)
        assert.match(await program.client.refused(command, args), why);
    await program.reaches("done", "breakpoint", kept);
});

dapTest("lines may count from 0, be bare, and belong to a URI", async (bench) => {
    const args = { program: bench.assemble(COUNTER, "my program"), machine: "z80" };
    const source = { path: pathToFileURL(bench.path("my program.asm")).href };
    const line = bench.line("my program.asm", "@loop") - 1;
    const client = await bench.connect();
    await client.begin("launch", args, {
        traits: { linesStartAt1: false, pathFormat: "uri" },
        configure: async () => {
            type Body = DebugProtocol.SetBreakpointsResponse["body"];
            const body = await client.ask<Body>("setBreakpoints", { source, lines: [line - 1] });
            assert.equal(body.breakpoints[0]?.line, line);
        },
    });
    await client.stopped();
    assert.equal(await value(client, "pc"), 9);
    const found = await client.ask("breakpointLocations", { source, line });
    assert.deepEqual(found.breakpoints, [{ line }]);
});

dapTest("breakpointLocations lists the lines with code", async (bench) => {
    const program = await Debuggee.start(bench);
    const find = async (path: string, line: number, endLine?: number): Promise<unknown> =>
        (await program.client.ask("breakpointLocations", { source: { path }, line, endLine }))
            .breakpoints;
    const blank = program.line("blank");
    const around = [{ line: blank - 1 }, { line: blank + 1 }];
    assert.deepEqual(await find(program.path, blank - 1, blank + 1), around);
    assert.deepEqual(await find(program.path, blank), []);
    assert.deepEqual(await find(program.path, program.line("data"), 1000), []);
    assert.deepEqual(await find(bench.path("other.asm"), 1, 1000), []);
});

dapTest("functions and instructions are addresses", async (bench) => {
    const program = await Debuggee.start(bench);
    const once = { hitCondition: "1" };
    const [sum] = await set(program.client, "Function", { name: "store + 3", ...once });
    assert.equal(sum?.line, program.line("load"));
    const { instructionReference } = sum;
    const [before, after] = await set(
        program.client,
        "Instruction",
        { instructionReference, offset: -3, ...once },
        { instructionReference, offset: 3, condition: "a == 2" },
    );
    await program.reaches("store", "instruction breakpoint", before);
    await program.reaches("load", "function breakpoint", sum);
    await program.reaches("out", "instruction breakpoint", after);
    assert.equal(await value(program.client, "a"), 2);
});

dapTest("a C function stops after its prologue, and conditions see locals", async (bench) => {
    const program = await Debuggee.start(bench, SQUARES);
    const [square] = await set(program.client, "Function", { name: "square", condition: "n == 3" });
    const logMessage = "{result} after {total}";
    await program.setLines({ line: program.line("return"), condition: "result > 10", logMessage });
    await program.reaches("body", "function breakpoint", square);
    assert.equal(await value(program.client, "total"), 5);
    assert.deepEqual(await program.valuesAtStops("total"), []);
    assert.match(program.client.output(), /^16 after 14\n25 after 30\n/m);
});

dapTest("data breakpoints tell reads from writes", async (bench) => {
    const program = await Debuggee.start(bench);
    const { dataId, accessTypes, canPersist } = await program.info({ name: "total" });
    assert.deepEqual([accessTypes, canPersist], [["read", "write", "readWrite"], true]);
    const stops = { write: ["load", "load"], read: ["out", "out"], readWrite: ["load", "out"] };
    for (const [accessType, markers] of Object.entries(stops)) {
        const [watch] = await set(program.client, "Data", { dataId, accessType });
        for (const marker of markers) await program.reaches(marker, "data breakpoint", watch);
    }
    await set(program.client, "Data", { dataId, condition: "[total] > 6", hitCondition: "> 1" });
    assert.deepEqual(await program.valuesAtStops("a"), [8, 9]);
});

dapTest("a data breakpoint covers just its bytes", async (bench) => {
    const program = await Debuggee.start(bench);
    const name = String((await value(program.client, "done")) - 1);
    const short = await program.info({ name, asAddress: true, bytes: 3 });
    const long = await program.info({ name, asAddress: true, bytes: 4 });
    assert.equal(long.canPersist, true);
    const [, watch] = await set(program.client, "Data", short, long);
    await program.reaches("load", "data breakpoint", watch);
    assert.equal((await program.info({ name: "sp - 2" })).canPersist, false);
    const unknown = await program.info({ name: "nowhere" });
    assert.equal(unknown.dataId, null);
    assert.match(unknown.description, /nowhere/);
});

dapTest("C variables and their members can be watched", async (bench) => {
    const program = await Debuggee.start(bench, SQUARES);
    const { client } = program;
    const [inside] = await program.setLines({ line: program.line("return") });
    await program.reaches("return", "breakpoint", inside);
    await program.setLines();
    const frameId = (await client.top()).id;
    const local = await program.info({ name: "result", frameId });
    assert.match(local.description, /^result \(2 bytes at /);
    assert.equal(local.canPersist, false);
    assert.equal((await program.info({ name: "total", frameId })).canPersist, true);
    const { variablesReference } = await client.ask("evaluate", { expression: "point", frameId });
    const member = await program.info({ name: "y", variablesReference });
    assert.equal((await program.info({ name: "point.y" })).dataId, member.dataId);
    await set(client, "Data", member);
    assert.equal((await client.go("continue")).reason, "data breakpoint");
    assert.deepEqual([await value(client, "point.x"), await value(client, "point.y")], [1, 2]);
    assert.equal((await program.info({ name: "y", variablesReference })).dataId, null);
    assert.match(await client.refused("dataBreakpointInfo", { name: "result", frameId }), /frame/);
});

dapTest("ports are watched by name", async (bench) => {
    const program = await Debuggee.start(bench);
    const names = ["out 0x10-0x12", "in 0x12", "out 0x13 to 0xff", "io (0xba - 1)"];
    const wanted = names.map((name) => ({ name, hitCondition: "1" }));
    const [range, , , input] = await set(program.client, "Function", ...wanted);
    const stop = await program.client.go("continue");
    assert.deepEqual(stop.hitBreakpointIds, [range?.id]);
    assert.deepEqual((await program.info({ name: "in 0xB9" })).accessTypes, ["read"]);
    const { dataId } = await program.info({ name: "port 0x12" });
    const [, written] = await set(
        program.client,
        "Data",
        { dataId, accessType: "read" },
        { dataId, accessType: "write", condition: "a == 4" },
    );
    assert.deepEqual((await program.client.go("continue")).hitBreakpointIds, [written?.id]);
    assert.equal(await value(program.client, "a"), 4);
    await program.reaches("done", "function breakpoint", input);
});

dapTest("a line's breakpoint belongs to its bank", async (bench) => {
    // The same address runs first in RAM, which returns at once, and then in the card.
    const text = `${CARD_HEADER}start: di
        ld sp,0x8000
        ld hl,visit
        ld de,0x4000
        ld bc,shared - visit
        ldir
        ld b,0
        call 0x4000
        inc b
        call shared
done:   jr done ; @done
visit:  in a,(0x13)
        ld c,a
        ld a,0x42
        out (0x13),a
        ld hl,shared
        ld (hl),0xc9
        ld de,0x4000 + back - visit
        push de
        jp (hl)
back:   ld a,c
        out (0x13),a
        ret
shared: ret ; @shared
`;
    const program = await Debuggee.start(bench, text, "nc100");
    const [banked] = await program.setLines({ line: program.line("shared") });
    const name = String(Number(banked?.instructionReference) & 0xffff);
    const [anywhere] = await set(program.client, "Function", { name });
    for (const hits of [[anywhere?.id], [banked?.id, anywhere?.id]])
        assert.deepEqual((await program.client.go("continue")).hitBreakpointIds, hits);
});

dapTest("breakpoints follow a rebuilt program", async (bench) => {
    const program = await Debuggee.start(bench);
    const { client } = program;
    await program.setLines({ line: program.line("start"), condition: "0" });
    const [added] = await set(client, "Function", { name: "added" });
    const { dataId } = await program.info({ name: "total" });
    const [watch] = await set(client, "Data", { dataId, hitCondition: "2" });
    await program.reaches("load", "data breakpoint", watch);
    bench.assemble(COUNTER.replace("c:  ", "added: nop ; @added\nc:  "));
    await client.ask("restart");
    await client.stopped();
    const changes = client.events("breakpoint") as DebugProtocol.BreakpointEvent[];
    assert.deepEqual(
        changes.map(({ body }) => [body.reason, body.breakpoint.id, body.breakpoint.verified]),
        [["changed", added?.id, true]],
    );
    await program.reaches("load", "data breakpoint", watch);
    assert.equal(await value(client, "a"), 2);
    await program.reaches("added", "function breakpoint", added);
});

dapTest("breakpoints all move to a machine that is launched anew", async (bench) => {
    const program = await Debuggee.start(bench);
    const [named] = await set(program.client, "Function", { name: "store" });
    const [line] = await program.setLines({ line: program.line("loop") });
    await set(program.client, "Function", { name: "store" });
    const launch = { program: bench.path("program.bin"), machine: "z80", stopOnEntry: true };
    await program.client.ask("restart", { arguments: { ...launch, speed: "max" } });
    await program.client.stopped();
    await program.reaches("loop", "breakpoint", line);
    await program.reaches("store", "function breakpoint", named);
});

dapTest("nothing is placed without debugging", async (bench) => {
    const program = bench.assemble("nop\nnop\ndi\nhalt\n");
    const client = await bench.launch({ program, machine: "z80", noDebug: true }, async (early) => {
        assertRefused((await early.breakAt(bench.path("program.asm"), 2))[0], /without debugging/);
    });
    await client.event("terminated");
    assert.deepEqual(client.events("stopped"), []);
});

const MISHAPS = {
    stuck: "di\n halt",
    romWrite: "di\n xor a\n out (0x11),a\n ld (0x4000),a",
    unmapped: "di\n ld a,0xc0\n out (0x11),a\n jp 0x4000",
    misuse: "ld hl,0x5000\n call 0xb836",
};

for (const [filter, code] of Object.entries(MISHAPS)) {
    dapTest(`the ${filter} filter stops the program`, async (bench) => {
        const text = `${CARD_HEADER}start: ${code}\ndone: jr done\n`;
        const { client } = await Debuggee.start(bench, text, "nc100");
        const offered = client.capabilities.exceptionBreakpointFilters;
        const offer = offered?.find((each) => each.filter === filter);
        assert.equal(offer?.default, filter !== "romWrite" && filter !== "misuse");
        const { breakpoints } = await client.ask<{ breakpoints: Breakpoint[] }>(
            "setExceptionBreakpoints",
            { filters: [filter, "weather"] },
        );
        assert.equal(breakpoints[0]?.verified, true);
        assertRefused(breakpoints[1], /no exception filter 'weather'/);
        assert.equal((await client.go("continue")).reason, "exception");
    });
}

dapTest("a filter that is turned off lets the program run", async (bench) => {
    const text = `${CARD_HEADER}start: ${MISHAPS.romWrite}\ndone: jr done ; @done\n`;
    const program = await Debuggee.start(bench, text, "nc100");
    await program.client.ask("setExceptionBreakpoints", { filters: ["romWrite"] });
    await program.client.ask("setExceptionBreakpoints", { filters: [] });
    assert.deepEqual(await program.valuesAtStops("a"), []);
});

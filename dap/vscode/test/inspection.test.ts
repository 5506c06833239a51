// Scopes, variables, expressions and completions.
import assert from "node:assert/strict";

import { DebugProtocol } from "@vscode/debugprotocol";

import { Bench, CARD_HEADER, Client, dapTest } from "./harness";

type Variable = DebugProtocol.Variable;
type Result = DebugProtocol.EvaluateResponse["body"];
interface Parent {
    variablesReference: number;
}

const ASSEMBLY = `LIMIT:  equ 40
start:  ld sp,0x8000
        ld hl,0x1234
        xor a
        call work
        halt
work:   push hl
        pop hl ; @stop
        ret
count:  db 7
total:  dw 0x0102
table:  db 1,2,3,4,5,6
`;

const C = `struct point { int x; int y; };
struct point corner = {3, -4};
struct point *chosen;
int depth;
int inner(int n) {
    volatile int depth = n + 1;
    return depth; // @stop
}
int main(void) {
    volatile int kept = 21;
    chosen = &corner;
    corner.x = 3;
    corner.y = -4;
    return inner(kept) + kept;
}
`;

async function runTo(bench: Bench, program: string, source: string): Promise<Client> {
    const client = await bench.launch({ program, machine: "z80" }, (early) =>
        early.breakAt(bench.path(source), bench.line(source, "@stop")),
    );
    await client.stopped();
    return client;
}

const inAssembly = (bench: Bench): Promise<Client> =>
    runTo(bench, bench.assemble(ASSEMBLY), "program.asm");

async function scopes(client: Client, frame = 0): Promise<Record<string, DebugProtocol.Scope>> {
    const frameId = (await client.frames())[frame].id;
    const body = await client.ask<DebugProtocol.ScopesResponse["body"]>("scopes", { frameId });
    return Object.fromEntries(body.scopes.map((scope) => [scope.name, scope]));
}

async function open(client: Client, parent: Parent, more = {}): Promise<Record<string, Variable>> {
    const args = { variablesReference: parent.variablesReference, ...more };
    const { variables } = await client.ask<{ variables: Variable[] }>("variables", args);
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
}

function evaluate(
    client: Client,
    expression: string,
    context = "watch",
    more = {},
): Promise<Result> {
    return client.ask<Result>("evaluate", { expression, context, ...more });
}

async function shown(
    client: Client,
    expression: string,
    context = "watch",
    more = {},
): Promise<string> {
    return (await evaluate(client, expression, context, more)).result;
}

const setting = ({ variablesReference }: Parent, name: string, value: string): object => ({
    variablesReference,
    name,
    value,
});

/** Checks that each evaluateName in the tree gives its variable's value. */
async function checkNames(client: Client, parent: Parent, frameId: number): Promise<void> {
    for (const variable of Object.values(await open(client, parent))) {
        if (variable.evaluateName && variable.type && variable.value !== "<unavailable>") {
            const value = await shown(client, variable.evaluateName, "clipboard", { frameId });
            assert.equal(
                value,
                variable.value.replace(/ \(return to .*/, ""),
                variable.evaluateName,
            );
        }
        if (variable.variablesReference) await checkNames(client, variable, frameId);
    }
}

dapTest("shows registers, flags, the stack, data and timing", async (bench) => {
    const client = await inAssembly(bench);
    const all = await scopes(client);
    assert.equal(all.Registers.presentationHint, "registers");
    assert.ok(!("Locals" in all));
    const registers = await open(client, all.Registers);
    assert.equal(Object.keys(registers).length, all.Registers.namedVariables);
    assert.deepEqual([registers.hl.value, registers.hl.memoryReference], ["0x1234", "0x1234"]);
    assert.ok("af'" in registers);
    const halves = await open(client, registers.hl);
    assert.deepEqual([halves.h.value, halves.l.value], ["0x12", "0x34"]);
    const flags = await open(client, all.Flags);
    assert.deepEqual([flags.z.value, flags.c.value], ["1", "0"]);
    const stack = await open(client, all.Stack);
    assert.equal(stack["sp+0"].value, "0x1234");
    assert.equal(stack["sp+2"].value, "0x000a (return to start+10)");
    const data = await open(client, all.Data);
    assert.deepEqual([data.count.value, data.total.value], ["0x07", "0x0102"]);
    assert.equal((await open(client, all.Timing)).total.value, "52 T-states");
    for (const scope of Object.values(all))
        await checkNames(client, scope, (await client.top()).id);

    const outer = await scopes(client, 1);
    assert.ok(!("Flags" in outer));
    const known = await open(client, outer.Registers);
    assert.deepEqual(Object.keys(known), ["ix", "sp", "pc"]);
    assert.deepEqual([known.sp.value, known.pc.value], ["0x8000", "0x000a"]);
    assert.deepEqual(known.sp.presentationHint?.attributes, ["readOnly"]);

    await client.go("next");
    const timing = await open(client, (await scopes(client)).Timing);
    assert.deepEqual(
        [timing["last run"].value, timing.total.value],
        ["10 T-states", "62 T-states"],
    );
});

dapTest("pages, filters and formats", async (bench) => {
    const client = await inAssembly(bench);
    const { Data } = await scopes(client);
    const { table } = await open(client, Data);
    const names = async (parent: Parent, more: object): Promise<string> =>
        Object.keys(await open(client, parent, more)).join();
    assert.equal(table.indexedVariables, 6);
    assert.equal(await names(table, { filter: "indexed", start: 4, count: 9 }), "[4],[5]");
    assert.equal(await names(table, { start: 5, count: 0 }), "[5]");
    assert.equal(await names(table, { start: 6 }), "");
    assert.equal(await names(table, { filter: "named" }), "");
    assert.equal(await names(Data, { filter: "indexed" }), "");
    assert.equal(await names(Data, { filter: "named", start: 1, count: 1 }), "total");
    assert.equal((await open(client, Data, { format: { hex: false } })).total.value, "258");
    assert.equal(await shown(client, "LIMIT", "watch", { format: { hex: true } }), "0x28");
});

dapTest("shows a board's banks, devices and system variables", async (bench) => {
    const program = bench.assemble(`${CARD_HEADER}start: ret\n`);
    const client = await bench.launch({ program, machine: "nc100", stopOnEntry: true });
    await client.stopped();
    const all = await scopes(client);
    assert.match((await open(client, all.Banks))["c000-ffff"].value, /^card 0, read-/);
    assert.ok(all.Devices.expensive && all["System variables"].expensive);
    const report = await shown(client, "devices", "repl");
    for (const device of Object.values(await open(client, all.Devices))) {
        const fields = Object.values(await open(client, device));
        assert.ok(fields.length > 0);
        for (const { name, value } of fields)
            assert.ok(report.includes(name) && report.includes(value));
    }
    await checkNames(client, all["System variables"], (await client.top()).id);
    assert.match(
        await client.refused("setVariable", setting(all.Banks, "c000-ffff", "1")),
        /cannot be set/,
    );
});

dapTest("shows and sets C variables in each frame", async (bench) => {
    const client = await runTo(bench, bench.compile(C), "program.c");
    const [inner, outer] = [await scopes(client), await scopes(client, 1)];
    const frames = await client.frames();
    const { depth } = await open(client, inner.Locals);
    assert.deepEqual([depth.value, depth.type], ["22", "int"]);
    assert.equal((await open(client, outer.Locals)).kept.value, "21");
    const globals = await open(client, inner.Globals);
    assert.equal(globals.corner.value, "{x = 3, y = -4}");
    assert.equal(globals["depth (program.c)"].evaluateName, undefined);
    const members = await open(client, (await open(client, globals.chosen))["*"]);
    assert.equal(members.y.evaluateName, "chosen->y");
    for (const scope of Object.values(inner)) await checkNames(client, scope, frames[0].id);

    assert.equal(
        (await client.ask("setVariable", setting(outer.Locals, "kept", "kept * 2"))).value,
        "42",
    );
    assert.equal(await shown(client, "kept", "hover", { frameId: frames[1].id }), "42");
    await client.ask("setExpression", { expression: "chosen->x", value: "-9" });
    assert.equal(await shown(client, "corner.x"), "-9");
    assert.deepEqual(await complete(client, "1+ke", { frameId: frames[1].id }), ["kept"]);
});

dapTest("sets registers, flags and memory, and says so", async (bench) => {
    const client = await inAssembly(bench);
    const all = await scopes(client);
    const { hl } = await open(client, all.Registers);
    assert.equal((await client.ask("setVariable", setting(hl, "h", "LIMIT + 1"))).value, "0x29");
    assert.deepEqual(await client.event("invalidated"), { areas: ["stacks", "variables"] });
    assert.match(await client.refused("setVariable", setting(hl, "l", "256")), /256/);
    assert.equal(await shown(client, "hl"), "0x2934");
    await client.ask("setVariable", setting(all.Flags, "c", "1"));
    assert.equal(await shown(client, "f"), "0x45");
    await client.ask("setExpression", { expression: "total", value: "0xbeef" });
    assert.deepEqual(await client.event("memory"), {
        memoryReference: "0x000f",
        offset: 0,
        count: 2,
    });
    await client.ask("setExpression", { expression: "[total + 1]", value: "1" });
    assert.equal(await shown(client, "w[total]"), "0x01ef");
    await client.refused("setExpression", { expression: "work", value: "1" });
});

dapTest("evaluates hovers, watches and console lines", async (bench) => {
    const client = await inAssembly(bench);
    assert.equal(await shown(client, "count", "hover"), "0x07 (at 0x000e)");
    assert.equal(await shown(client, " count ", "clipboard"), "0x07");
    assert.equal(await shown(client, "work", "hover"), "0xb");
    assert.equal(await shown(client, "LIMIT", "hover"), "40 (0x28)");
    assert.equal((await evaluate(client, "table")).indexedVariables, 6);
    await client.refused("evaluate", { expression: "reset", context: "hover" });
    assert.equal(await shown(client, "d", "repl"), await shown(client, "d"));
    assert.match(await shown(client, "dump table 2", "repl"), /01 02/);
    assert.match(await shown(client, "monitor bt", "repl"), /work/);
    assert.match(
        await client.refused("evaluate", { expression: "dump", context: "repl" }),
        /usage/,
    );
    assert.equal(client.events("invalidated").length, 0);
    await evaluate(client, "reset", "repl");
    await client.event("invalidated");
    assert.equal(await shown(client, "pc"), "0x0000");
});

async function complete(client: Client, text: string, more = {}): Promise<string[]> {
    const args = { text, column: text.length + 1, ...more };
    const body = await client.ask<DebugProtocol.CompletionsResponse["body"]>("completions", args);
    return body.targets.map((target) => target.label);
}

dapTest("completes commands and names", async (bench) => {
    const client = await inAssembly(bench);
    assert.deepEqual(await complete(client, "dis"), ["disassemble"]);
    assert.deepEqual(await complete(client, "monitor d"), [
        "disassemble",
        "dump",
        "devices",
        "delete",
    ]);
    assert.deepEqual(await complete(client, "dump t"), ["total", "table"]);
    assert.deepEqual(await complete(client, "1 + iy"), ["iy", "iyh", "iyl"]);
    assert.deepEqual(await complete(client, "x\n1+zq", { line: 2, column: 4 }), ["zf"]);
});

dapTest("gives a plain client only what it asked for", async (bench) => {
    const client = await bench.connect();
    const traits = {
        columnsStartAt1: false,
        supportsVariableType: false,
        supportsMemoryReferences: false,
        supportsInvalidatedEvent: false,
        supportsMemoryEvent: false,
    };
    const program = bench.assemble(ASSEMBLY);
    await client.begin("launch", { program, machine: "z80", stopOnEntry: true }, { traits });
    await client.stopped();
    const body = await client.ask("setExpression", { expression: "[0x9000]", value: "2" });
    assert.deepEqual(body, { value: "0x02", variablesReference: 0 });
    assert.deepEqual(await client.ask("completions", { text: "😀é+tabX", column: 7 }), {
        targets: [{ label: "table", type: "variable", detail: "data", start: 4, length: 3 }],
    });
    assert.deepEqual([...client.events("memory"), ...client.events("invalidated")], []);
});

dapTest("refuses stale references and wrong arguments", async (bench) => {
    const client = await inAssembly(bench);
    const old = (await scopes(client)).Registers;
    const frameId = (await client.top()).id;
    await client.go("next");
    const now = { variablesReference: (await scopes(client)).Registers.variablesReference };
    const cases: [string, object | undefined, RegExp][] = [
        ["variables", old, /stale/],
        ["setVariable", setting(old, "hl", "1"), /stale/],
        ["scopes", { frameId }, /stale/],
        ["evaluate", { expression: "1", frameId }, /stale/],
        ["setExpression", { expression: "a", value: "1", frameId }, /stale/],
        ["completions", { text: "", column: 1, frameId }, /stale/],
        ["scopes", undefined, /frameId/],
        ["variables", { variablesReference: 99999 }, /no variables reference/],
        ["variables", { variablesReference: "1" }, /variablesReference/],
        ["variables", { ...now, filter: "odd" }, /filter/],
        ["variables", { ...now, start: -1 }, /start/],
        ["variables", { ...now, format: { hex: 1 } }, /hex/],
        ["setVariable", setting(now, "xy", "1"), /no variable 'xy'/],
        ["setVariable", { ...now, name: "hl", value: 1 }, /value/],
        ["setExpression", { value: "1" }, /expression/],
        ["evaluate", { expression: "nowhere" }, /nowhere/],
        ["evaluate", { expression: "1/0" }, /zero/],
        ["completions", { text: "a" }, /column/],
        ["completions", { text: "a", column: 1, line: 2 }, /line/],
    ];
    for (const [command, args, reason] of cases)
        assert.match(await client.refused(command, args), reason);
    await evaluate(client, "reload", "repl");
    assert.match(await client.refused("variables", now), /stale/);
});

dapTest(
    "keeps only the newest references",
    async (bench) => {
        const source = "char grid[8192][1];\nint main(void) {\nreturn grid[0][0]; // @stop\n}\n";
        const client = await runTo(bench, bench.compile(source), "program.c");
        const first = await evaluate(client, "grid");
        let rows: Record<string, Variable> = {};
        for (let i = 0; i < 8; i++) rows = await open(client, first);
        assert.match(await client.refused("variables", first), /stale/);
        assert.equal((await open(client, rows["[8191]"]))["[0]"].evaluateName, "grid[8191][0]");
    },
    ["stdio"],
);

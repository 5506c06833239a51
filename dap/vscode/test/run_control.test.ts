// Running, stepping and the stack.
import assert from "node:assert/strict";

import { DebugProtocol } from "@vscode/debugprotocol";

import { dapTest, THREAD } from "./harness";
import { assertAt, bare, card, enter, runTo } from "./programs";

const TWICE = `int total;
int twice(int n) {
    return n + n; // @twice
}
void main(void) {
    total = twice(total); // @first
    total = twice(total + 1); // @second
    total++; // @third
    for (;;);
}
`;

dapTest("continue runs until pause", async (bench) => {
    const client = await enter(bench);
    await runTo(bench, client, "@spin");
    assert.deepEqual(await client.ask("continue", THREAD), { allThreadsContinued: true });
    assert.match(await client.refused("stackTrace", THREAD), /running/);
    assert.match(await client.refused("next", THREAD), /running/);
    assert.equal((await client.go("pause")).reason, "pause");
    await assertAt(bench, client, "@spin");
});

dapTest("next, stepIn and stepOut follow assembler lines", async (bench) => {
    const client = await enter(bench);
    const steps: [string, string][] = [
        ["next", "@call"],
        ["stepIn", "@outer"],
        ["next", "@leave"],
        ["stepOut", "@after"],
    ];
    for (const [command, marker] of steps) {
        assert.equal((await client.go(command)).reason, "step");
        await assertAt(bench, client, marker);
    }
    assert.match((await client.go("next")).description ?? "", /\b7 T-states/);
});

dapTest("steps follow C lines", async (bench) => {
    const client = await enter(bench, { program: bench.compile(TWICE), machine: "z80" });
    await runTo(bench, client, "@first", "program.c");
    await client.go("next", { granularity: "line" });
    await assertAt(bench, client, "@second", "program.c");
    await client.go("stepIn");
    assert.match((await client.top()).name, /^_?twice$/);
    await client.go("stepOut");
    await assertAt(bench, client, "@second", "program.c");
    await client.go("next");
    await assertAt(bench, client, "@third", "program.c");
});

dapTest("instruction granularity steps within a line", async (bench) => {
    const client = await enter(bench, { program: bench.compile(TWICE), machine: "z80" });
    await runTo(bench, client, "@first", "program.c");
    const pc = async (): Promise<number> =>
        Number((await client.top()).instructionPointerReference);
    const start = await pc();
    await client.go("stepIn", { granularity: "instruction" }); // ld hl, (total)
    assert.equal(await pc(), start + 3);
    await client.go("next", { granularity: "instruction" }); // call twice
    assert.equal(await pc(), start + 6);
    await assertAt(bench, client, "@first", "program.c");
    assert.match(await client.refused("next", { ...THREAD, granularity: "word" }), /granularity/);
});

dapTest("goto moves to a line without running", async (bench) => {
    const client = await enter(bench);
    const source = { path: bench.path("program.asm") };
    const line = bench.line("program.asm", "@after");
    const { targets } = (await client.gotoTargetsRequest({ source, line })).body;
    assert.deepEqual(targets.map((target) => target.line), [line]);
    assert.equal((await client.go("goto", { targetId: targets[0].id })).reason, "goto");
    await assertAt(bench, client, "@after");
    const unknown = { source: { path: bench.path("other.asm") }, line };
    assert.deepEqual(await client.ask("gotoTargets", unknown), { targets: [] });
});

dapTest("stackTrace shows call sites, in pages", async (bench) => {
    const client = await enter(bench);
    await runTo(bench, client, "@inner");
    const all = await client.frames();
    const lines = ["@inner", "@outer", "@call"].map((marker) => bench.line("program.asm", marker));
    assert.deepEqual(all.map(({ name }) => name), ["inner", "outer", "start"]);
    assert.deepEqual(all.map(({ line }) => line), lines);
    const page = await client.ask("stackTrace", { ...THREAD, startFrame: 1, levels: 1 });
    assert.deepEqual(page, { stackFrames: [all[1]], totalFrames: 3 });
    assert.deepEqual(await client.frames({ startFrame: 1, levels: 19 }), all.slice(1));
    assert.deepEqual(await client.frames({ startFrame: 5, levels: 19 }), []);
});

dapTest("an interrupt's frame is marked", async (bench) => {
    const code = `di
        ld hl, 0x4000
        ld de, 0x4001
        ld bc, 256
        ld (hl), 0x41
        ldir
        ld a, 0xc3
        ld (0x4141), a
        ld hl, handler
        ld (0x4142), hl
        ld a, 0x40
        ld i, a
        im 2
        ei
        jr $ ; @wait
handler: reti ; @handler\n`;
    const client = await enter(bench, { program: card(bench, code) });
    await runTo(bench, client, "@handler");
    const [handler, interrupted] = await client.frames();
    assert.equal(handler.name, "handler [interrupt]");
    assert.equal(interrupted.line, bench.line("program.asm", "@wait"));
});

dapTest("a frame without source opens a disassembly", async (bench) => {
    const program = bench.write("raw.bin", Uint8Array.of(0x3e, 0x07, 0x04, 0x18, 0xfe));
    const client = await enter(bench, { program, machine: "z80" });
    await client.go("next");
    const { source, line, instructionPointerReference } = await client.top();
    assert.equal(source?.path, undefined);
    assert.equal(Number(instructionPointerReference) & 0xffff, 2);
    const args = { source, sourceReference: source?.sourceReference };
    const { content } = await client.ask<{ content: string }>("source", args);
    assert.match(content.split("\n")[line - 1], /inc +b/);
});

dapTest("loadedSources lists included files too", async (bench) => {
    const part = bench.write("part.asm", "ret\n");
    const client = await enter(bench, bare(bench, 'nop\ninclude "part.asm"\n'));
    const { sources } = await client.ask<{ sources: DebugProtocol.Source[] }>("loadedSources");
    assert.deepEqual(sources.map(({ path }) => path).sort(), [part, bench.path("program.asm")]);
});

dapTest("exceptionInfo explains a halt that nothing can end", async (bench) => {
    const client = await enter(bench, { program: card(bench, "di\nhalt\n") });
    assert.match(await client.refused("exceptionInfo", THREAD), /not stopped on an exception/);
    assert.equal((await client.go("continue")).reason, "exception");
    const { body } = await client.exceptionInfoRequest(THREAD);
    assert.match(body.description ?? "", /halted at 0xc221/);
    const filters = client.capabilities.exceptionBreakpointFilters ?? [];
    assert.ok(filters.some(({ filter }) => filter === body.exceptionId));
});

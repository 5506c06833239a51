// Starting and ending a session, and the keys of a launch.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { pathToFileURL } from "node:url";

import { VS_CODE } from "./client";
import { dapTest, THREAD } from "./harness";
import { assertAt, bare, card, enter, NESTED, readBytes, runTo, SEND_AND_PRINT } from "./programs";

dapTest("nothing runs before configurationDone", async (bench) => {
    const args = bare(bench, NESTED, { stopOnEntry: false });
    const client = await bench.launch(args, async (early) => {
        await assertAt(bench, early, "@start");
        await early.breakAt(bench.path("program.asm"), bench.line("program.asm", "@start"));
        assert.deepEqual(early.events("stopped"), []);
    });
    assert.equal((await client.stopped()).reason, "breakpoint");
    await assertAt(bench, client, "@start");
});

dapTest("stopOnEntry stops the only thread at the first line", async (bench) => {
    const client = await bench.launch(bare(bench));
    const entry = { reason: "entry", threadId: 1, allThreadsStopped: true };
    assert.deepEqual(await client.stopped(), entry);
    await assertAt(bench, client, "@start");
    const { threads } = (await client.threadsRequest()).body;
    assert.deepEqual(threads.map(({ id }) => id), [1]);
});

dapTest("a client may count lines from 0 and name files by URI", async (bench) => {
    const client = await bench.connect();
    const traits = { linesStartAt1: false, columnsStartAt1: false, pathFormat: "uri" };
    await client.begin("launch", bare(bench), { traits });
    const { line, column, source } = await client.top();
    const uri = pathToFileURL(bench.path("program.asm")).href;
    assert.deepEqual([line, column, source?.path], [0, 0, uri]);
});

dapTest("serial and printer output arrive as events, before the exit", async (bench) => {
    const client = await bench.launch({ program: card(bench, SEND_AND_PRINT) });
    await client.event("terminated");
    const sent = client.events("output").map(({ body }) => body as Record<string, unknown>);
    const seen = sent.filter(({ data }) => data).map(({ data, output }) => [data, output]);
    const wanted = [[{ channel: "serial" }, "S"], [{ channel: "printer" }, "P"]];
    assert.deepEqual(new Set(seen), new Set(wanted));
    assert.deepEqual(client.messages.slice(-2).map(({ event }) => event), ["exited", "terminated"]);
    assert.deepEqual(await client.event("exited"), { exitCode: 0 });
});

dapTest("cwd is where program, serial and printer are found", async (bench) => {
    card(bench, SEND_AND_PRINT, "sub/card");
    const files = { program: "card.bin", serial: "serial.txt", printer: "printer.txt" };
    const client = await bench.launch({ ...files, cwd: bench.path("sub") });
    await client.event("terminated");
    assert.deepEqual([bench.read("sub/serial.txt"), bench.read("sub/printer.txt")], ["S", "P"]);
});

dapTest("noDebug passes breakpoints and stopOnEntry by", async (bench) => {
    const args = { program: card(bench, "nop ; @here\nret\n"), noDebug: true, stopOnEntry: true };
    const client = await bench.launch(args, (early) =>
        early.breakAt(bench.path("program.asm"), bench.line("program.asm", "@here")),
    );
    await client.event("terminated");
    assert.deepEqual(client.events("stopped"), []);
});

dapTest("loadAt takes a number or text", async (bench) => {
    for (const loadAt of [0x4000, "$4000"]) {
        const client = await enter(bench, bare(bench, "org 0x4000\nld a, 7 ; @here\n", { loadAt }));
        await assertAt(bench, client, "@here");
        assert.deepEqual([...(await readBytes(client, 0x4000, 2))], [0x3e, 7]);
    }
});

dapTest("symbols and sourceDir find files that were moved", async (bench) => {
    const args = bare(bench);
    fs.mkdirSync(bench.path("elsewhere"));
    fs.renameSync(bench.path("program.lst"), bench.path("other.lst"));
    fs.renameSync(bench.path("program.asm"), bench.path("elsewhere/program.asm"));
    const client = await enter(bench, { ...args, symbols: ["other.lst"], sourceDir: "elsewhere" });
    await assertAt(bench, client, "@start", "elsewhere/program.asm");
});

dapTest("rom replaces the firmware", async (bench) => {
    const rom = bench.write("my.rom", Buffer.alloc(256 * 1024, 0x3c));
    const client = await enter(bench, { machine: "nc100", rom });
    assert.deepEqual([...(await readBytes(client, 0, 2))], [0x3c, 0x3c]);
});

dapTest("keys are typed, and clock sets the date", async (bench) => {
    const code = `call kmwaitkbd
        ld (0xa000), bc
        in a, (0xd7) ; The last digits of the day and the month.
        ld (0xa002), a
        in a, (0xd9)
        ld (0xa003), a
        nop ; @done\n`;
    const args = { keys: "k", clock: "2001-02-03T04:05:00", speed: "max" };
    const client = await enter(bench, { program: card(bench, code), ...args });
    await runTo(bench, client, "@done");
    const bytes = await readBytes(client, 0xa000, 4);
    assert.equal(bytes.toString("latin1", 0, 1), "k");
    assert.deepEqual([bytes[2] & 15, bytes[3] & 15], [3, 2]);
});

dapTest("speed max runs minutes of machine time", async (bench) => {
    // At real speed this takes 109 seconds, which is more than a test waits.
    const source = `ld d, 0
again:  dec bc
        ld a, b
        or c
        jr nz, again
        dec d
        jr nz, again
        nop ; @done\n`;
    await runTo(bench, await enter(bench, bare(bench, source, { speed: "max" })), "@done");
});

dapTest("a bad launch says which key is wrong, and can be tried again", async (bench) => {
    const client = await bench.connect();
    await client.ask("initialize", VS_CODE);
    const good = bare(bench);
    const cases: [object, RegExp][] = [
        [{ program: "missing.bin" }, /missing\.bin/],
        [{ program: 7 }, /'program'.*string/],
        [{ machine: "zx81" }, /zx81.*nc100/],
        [{ loadAt: 65536 }, /'loadAt'/],
        [{ loadAt: 1.5 }, /'loadAt'/],
        [{ symbols: [1] }, /'symbols'/],
        [{ clock: "noon" }, /'clock'/],
        [{ speed: "fast" }, /'speed'/],
        [{ stopOnEntry: "yes" }, /'stopOnEntry'/],
        [{ cwd: false }, /'cwd'/],
        [{ serial: "stdio" }, /'stdio' is not available/],
        [{ printer: "program.bin" }, /also an input/],
    ];
    for (const [change, reason] of cases)
        assert.match(await client.refused("launch", { ...good, ...change }), reason);
    await client.ask("launch", { ...good, loadat: 0 });
    await client.outputShows("did you mean 'loadAt'");
    assert.match(await client.refused("launch", good), /already/);
});

dapTest("restart reads the rebuilt program and moves the breakpoints", async (bench) => {
    const client = await enter(bench);
    await client.breakAt(bench.path("program.asm"), bench.line("program.asm", "@inner"));
    await client.go("continue");
    bench.assemble(NESTED.replace("ld a, 1", "ld ix, 1"));
    await client.ask("restart");
    assert.equal((await client.stopped()).reason, "entry");
    await assertAt(bench, client, "@start");
    assert.equal((await client.go("continue")).reason, "breakpoint");
    await assertAt(bench, client, "@inner");
});

dapTest("restart takes new arguments, and keeps the old machine if they are bad", async (bench) => {
    const args = bare(bench);
    const client = await enter(bench, args);
    await client.refused("restart", { arguments: { ...args, program: "missing.bin" } });
    await assertAt(bench, client, "@start");
    const program = bench.assemble("nop ; @other\n", "other");
    await client.ask("restart", { arguments: { ...args, program } });
    assert.equal((await client.stopped()).reason, "entry");
    await assertAt(bench, client, "@other", "other.asm");
});

dapTest("terminate and disconnect end a running session as VS Code's Stop does", async (bench) => {
    const client = await enter(bench);
    await client.ask("continue", THREAD);
    await client.ask("terminate", { restart: false });
    await client.event("terminated");
    await client.ask("disconnect", { restart: false });
    await client.closed();
    assert.equal(client.events("terminated").length, 1);
    assert.equal(client.events("stopped").length, 1);
});

dapTest("cancel of a request that is over changes nothing", async (bench) => {
    const client = await enter(bench);
    await client.ask("cancel", { requestId: 2 });
    assert.match(await client.refused("cancel", { requestId: "2" }), /requestId/);
    await assertAt(bench, client, "@start");
});

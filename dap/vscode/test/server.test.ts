// What only `serve --dap` does: many sessions, attaching, and confining its clients.
import assert from "node:assert/strict";
import { once } from "node:events";
import * as fs from "node:fs";
import * as net from "node:net";

import { patiently, VS_CODE } from "./client";
import { Bench, dapTest, THREAD } from "./harness";
import { assertAt, bare, card, enter, NESTED, runTo, SEND_AND_PRINT } from "./programs";

const MAX_LAUNCHED_MACHINES = 16;

function tcpTest(name: string, body: (bench: Bench) => Promise<void>): void {
    dapTest(name, body, ["tcp"]);
}

async function host(bench: Bench, ...args: string[]): ReturnType<Bench["serve"]> {
    return bench.serve(bench.assemble(NESTED), "--machine", "z80", ...args);
}

tcpTest("the ready line names only what was asked for", async (bench) => {
    assert.deepEqual((await bench.serve()).ready.machines, []);
    assert.deepEqual((await host(bench)).ready.machines, [{ name: "z80" }]);
    assert.ok((await host(bench, "--gdb", "0")).ready.machines[0].gdb);
});

tcpTest("each launch has a machine of its own, up to a limit", async (bench) => {
    const args = bare(bench);
    const clients = [];
    for (let i = 0; i < MAX_LAUNCHED_MACHINES; i++) clients.push(await enter(bench, args));
    await runTo(bench, clients[0], "@inner");
    await assertAt(bench, clients[1], "@start");
    const late = await bench.connect();
    await late.ask("initialize", VS_CODE);
    assert.match(await late.refused("launch", args), /16 machines/);
    await clients[1].ask("restart", { arguments: { ...args, speed: "max" } });
    clients[0].hangUp();
    await clients[0].closed();
    await late.ask("launch", args);
});

tcpTest("attach finds the hosted machine by name", async (bench) => {
    await host(bench);
    await assert.rejects(bench.attach({ machine: "nc100" }), /no machine named 'nc100'.*'z80'/);
    const client = await bench.attach({ machine: "z80" });
    assert.equal((await client.stopped()).reason, "entry");
    await assertAt(bench, client, "@start");
});

tcpTest("two clients see each other's runs and keep their own breakpoints", async (bench) => {
    await host(bench);
    const [one, other] = [await bench.attach(), await bench.attach()];
    await Promise.all([one.stopped(), other.stopped()]);
    await other.breakAt(bench.path("program.asm"), bench.line("program.asm", "@inner"));
    await one.breakAt(bench.path("program.asm"));
    await one.go("continue");
    await other.event("continued");
    assert.equal((await other.stopped()).reason, "breakpoint");
    await other.ask("disconnect");
    await assertAt(bench, one, "@inner");
});

tcpTest("disconnect lets a hosted machine run, suspends it or terminates it", async (bench) => {
    await host(bench);
    let client = await bench.attach();
    await client.stopped();
    await runTo(bench, client, "@spin");
    await client.ask("disconnect");
    client = await bench.attach();
    assert.match(await client.refused("stackTrace", THREAD), /running/);
    await client.ask("disconnect", { suspendDebuggee: true });
    client = await bench.attach();
    await assertAt(bench, client, "@spin");
    await client.ask("disconnect", { terminateDebuggee: true });
    await assertAt(bench, await bench.attach(), "@start");
});

tcpTest("--once ends with the first debugger, and not with a probe", async (bench) => {
    const server = await bench.serve("--once");
    const probe = await bench.connect();
    probe.hangUp();
    await probe.closed();
    await (await enter(bench)).ask("disconnect");
    await server.ended();
});

tcpTest("a launch is confined to the root", async (bench) => {
    const program = bench.assemble(NESTED, "root/inside");
    const outside = bench.assemble(NESTED, "outside");
    fs.symlinkSync(outside, bench.path("root/link.bin"));
    fs.symlinkSync(bench.path("new.txt"), bench.path("root/dangling.txt"));
    bench.run("mkfifo", "root/fifo");
    const before = fs.readFileSync(outside);
    await bench.serve("--root", "root");
    const client = await bench.connect();
    await client.ask("initialize", VS_CODE);
    const cases: [object, RegExp][] = [
        [{ program: outside }, /outside/],
        [{ program: "root/link.bin" }, /outside/],
        [{ symbols: "outside.lst" }, /is outside/],
        [{ printer: "root/../new.txt" }, /outside/],
        [{ printer: "root/link.bin" }, /outside/],
        [{ printer: "root/dangling.txt" }, /dangling/],
        [{ printer: "root/fifo" }, /not a plain file/],
        [{ machine: "nc100", loadAt: 0x4000, sound: "root/../new.txt" }, /outside/],
        [{ serial: "new.txt" }, /outside/],
        [{ serial: "root/fifo" }, /not a plain file/],
        [{ serial: "pty" }, /not open to a client/],
        [{ serial: "tcp:127.0.0.2:0" }, /only on loopback/],
    ];
    const good = { program, machine: "z80" };
    for (const [change, reason] of cases)
        assert.match(await client.refused("launch", { ...good, ...change }), reason);
    assert.deepEqual(fs.readFileSync(outside), before);
    assert.ok(!fs.existsSync(bench.path("new.txt")));
    await client.ask("launch", { ...good, printer: "root/out.txt" });
});

dapTest("a launched machine's serial port listens until its session ends", async (bench) => {
    const client = await enter(bench, { program: card(bench, SEND_AND_PRINT), serial: "tcp:0" });
    const port = Number(/listens on 127\.0\.0\.1:(\d+)/.exec(client.output())?.[1]);
    const peer = net.connect(port, "127.0.0.1");
    const closed = once(peer, "close");
    await client.ask("continue", THREAD);
    assert.equal(String(await patiently(once(peer, "data"), "serial output")), "S");
    await client.ask("disconnect");
    await patiently(closed, "the serial port to close");
});

dapTest("a restart with new arguments keeps its serial port's number", async (bench) => {
    const spare = net.createServer().listen(0, "127.0.0.1");
    await once(spare, "listening");
    const serial = `tcp:${String((spare.address() as net.AddressInfo).port)}`;
    await once(spare.close(), "close");
    const args = bare(bench, NESTED, { serial });
    const client = await enter(bench, args);
    await client.ask("restart", { arguments: { ...args, speed: "max" } });
    assert.equal((await client.stopped()).reason, "entry");
});

dapTest("a client that stops reading holds its machine, and loses nothing", async (bench) => {
    // It prints 6 MiB of a character that takes three bytes, which is more than may be queued.
    const source = `org 0x100
        ld hl, 0
        ld d, 96
again:  push de
        push hl
        ld c, 2
        ld e, 0xdb
        call 5
        pop hl
        pop de
        dec hl
        ld a, h
        or l
        jr nz, again
        dec d
        jr nz, again
        ret\n`;
    const program = bench.assemble(source, "flood", ".com");
    const client = await enter(bench, { program, machine: "z80", speed: "max" });
    await client.ask("continue", THREAD);
    client.fromAdapter.pause();
    await new Promise((resolve) => setTimeout(resolve, 2000));
    client.fromAdapter.resume();
    await client.event("terminated");
    assert.equal(client.output("stdout").length, 96 * 65536);
});

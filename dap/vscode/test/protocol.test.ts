// Frames however they arrive, and input that is wrong.
import assert from "node:assert/strict";

import { frame, VS_CODE } from "./client";
import { dapTest, THREAD } from "./harness";
import { assertAt, bare, enter } from "./programs";

// The numbers are far from those that the client gives to its own requests.
function request(seq: number, command: string, args?: unknown): string {
    return frame({ seq: 1000 + seq, type: "request", command, arguments: args });
}

dapTest("a frame may come a byte at a time", async (bench) => {
    const client = await bench.connect();
    for (const byte of Buffer.from(request(1, "initialize", { adapterID: "é€" }))) {
        await client.sendRaw(Uint8Array.of(byte));
        await new Promise((resolve) => setTimeout(resolve, 1));
    }
    const response = await client.take(({ command }) => command === "initialize", "the response");
    assert.deepEqual([response.request_seq, response.success], [1001, true]);
});

dapTest("joined frames are answered in order", async (bench) => {
    const client = await bench.connect();
    const start = request(1, "initialize", VS_CODE) + request(2, "launch", bare(bench));
    await client.sendRaw(start + request(3, "configurationDone") + request(4, "disconnect"));
    await client.closed();
    const responses = client.messages.filter(({ type }) => type === "response");
    assert.deepEqual(
        responses.map((response) => response.success && response.request_seq),
        [1001, 1002, 1003, 1004],
    );
});

const UNANSWERABLE: Record<string, string> = {
    "bad JSON": frame('{"seq":1,'),
    "JSON that is not an object": frame("[1]"),
    "a request with no number": frame({ type: "request", command: "initialize" }),
    "deep JSON": frame("[".repeat(10000)),
    "a length that is not a number": "Content-Length: -5\r\n\r\n",
    "an oversize frame": "Content-Length: 99999999999999999999999\r\n\r\n",
    "an endless header": "x".repeat(5000),
    "an HTTP request": `POST / HTTP/1.1\r\nHost: localhost\r\n${request(1, "initialize", {})}`,
};

for (const [name, bytes] of Object.entries(UNANSWERABLE)) {
    dapTest(`${name} closes the connection`, async (bench) => {
        bench.stdioStatus = 2;
        const client = await bench.connect();
        await client.sendRaw(bytes);
        await client.closed();
        assert.deepEqual(client.messages.filter(({ type }) => type === "response"), []);
        if (bench.transport === "tcp") await enter(bench);
    });
}

dapTest("a request out of order, or unknown, is refused", async (bench) => {
    const client = await bench.connect();
    assert.match(await client.refused("launch", bare(bench)), /'initialize' must come/);
    await client.ask("initialize", VS_CODE);
    assert.match(await client.refused("initialize", VS_CODE), /only once/);
    assert.match(await client.refused("continue", THREAD), /'launch' or 'attach' must come/);
    assert.match(await client.refused("levitate"), /levitate/);
    assert.match(await client.refused("attach", {}), /hosts no machine/);
});

dapTest("missing and wrongly typed arguments are refused by name", async (bench) => {
    const client = await enter(bench);
    const threaded = ["continue", "pause", "next", "stepIn", "stepOut", "goto", "stackTrace"];
    for (const command of threaded)
        for (const args of [undefined, { threadId: "1" }, { threadId: 1.5 }, { threadId: 2 }])
            assert.match(await client.refused(command, args), /thread/);
    const cases: [string, unknown, RegExp][] = [
        ["threads", [1], /arguments/],
        ["stackTrace", { ...THREAD, levels: -1 }, /levels/],
        ["stackTrace", { ...THREAD, startFrame: "0" }, /startFrame/],
        ["goto", THREAD, /targetId/],
        ["gotoTargets", { line: 1 }, /source/],
        ["source", { sourceReference: 2 ** 31 - 1 }, /not a disassembly/],
        ["restart", { arguments: 1 }, /arguments/],
        ["disconnect", { terminateDebuggee: 1 }, /terminateDebuggee/],
    ];
    for (const [command, args, reason] of cases)
        assert.match(await client.refused(command, args), reason);
    await assertAt(bench, client, "@start");
});

dapTest("a frame from before a step is refused", async (bench) => {
    const client = await enter(bench);
    const frameId = (await client.top()).id;
    await client.ask("scopes", { frameId });
    await client.go("next");
    assert.match(await client.refused("scopes", { frameId }), /frame/);
    await client.ask("scopes", { frameId: (await client.top()).id });
});

dapTest("a client may vanish in mid-request while its machine runs", async (bench) => {
    const client = await enter(bench);
    await client.ask("continue", THREAD);
    await client.sendRaw(request(1, "pause", THREAD).slice(0, -5));
    client.hangUp();
    await client.closed();
    assert.ok(!client.messages.some(({ command }) => command === "pause"));
    await enter(bench);
});

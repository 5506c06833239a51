import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import { PATIENCE_MS } from "./client";
import { CARD_HEADER, Client, dapTest } from "./harness";

interface Screen {
    hash: number;
    text: string;
    png?: string;
    width?: number;
    height?: number;
    characters: string;
    keys: { name: string }[];
}

const ECHO_CARD = `${CARD_HEADER}
start:  call 0xb80f     ; kmwaitkbd
        ld a, c
        call 0xb833     ; txtoutput
        jr start
`;

async function screenShowing(client: Client, text: string): Promise<Screen> {
    for (const end = Date.now() + PATIENCE_MS; ; await sleep(10)) {
        const screen = await client.ask<Screen>("z80dbg/screen");
        if (screen.text.includes(text)) return screen;
        assert.ok(Date.now() < end, `the screen shows '${screen.text}', not '${text}'`);
    }
}

dapTest("the picture is sent only when it has changed", async (bench) => {
    const client = await bench.launch({ program: bench.assemble(ECHO_CARD), stopOnEntry: true });
    await client.stopped();
    const blank = await client.ask<Screen>("z80dbg/screen");
    const png = Buffer.from(blank.png ?? "", "base64");
    assert.equal(png.toString("latin1", 1, 4), "PNG");
    assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20)], [480, 64]);
    assert.deepEqual([blank.width, blank.height], [480, 64]);
    const same = await client.ask<Screen>("z80dbg/screen", { hash: blank.hash });
    assert.deepEqual([same.hash, same.png], [blank.hash, undefined]);

    await client.ask("z80dbg/keys", { text: "{hold shift}a{release shift}b\\{" });
    await client.ask("continue", { threadId: 1 });
    await screenShowing(client, "Ab{");
    const changed = await client.ask<Screen>("z80dbg/screen", { hash: blank.hash });
    assert.notEqual(changed.hash, blank.hash);
    assert.ok(changed.png && changed.png !== blank.png);
});

dapTest("the keyboard is described, and wrong keys are refused", async (bench) => {
    const client = await bench.launch({ program: bench.assemble(ECHO_CARD) });
    const { keys, characters } = await client.ask<Screen>("z80dbg/screen");
    assert.deepEqual(
        keys.find((key) => key.name === "function"),
        { name: "function", label: "Function", pcKey: "F1", isModifier: true },
    );
    assert.ok(characters.includes("£") && !characters.includes("é"));
    assert.match(await client.refused("z80dbg/keys", { text: "{warp}" }), /no key named 'warp'/);
    assert.match(await client.refused("z80dbg/keys", {}), /text/);
    assert.match(await client.refused("z80dbg/screen", { hash: "old" }), /hash/);
});

dapTest("the bare machine's screen is text alone", async (bench) => {
    const source = "org 0x100\nld c, 2\nld e, 'Q'\ncall 5\nspin: jr spin\n";
    const client = await bench.launch({ program: bench.assemble(source, "program", ".com") });
    const { png, width } = await screenShowing(client, "Q");
    assert.deepEqual([png, width], [undefined, undefined]);
});

dapTest("there is no screen or keyboard before a launch", async (bench) => {
    const client = await bench.connect();
    await client.ask("initialize", { adapterID: "z80dbg" });
    assert.match(await client.refused("z80dbg/screen"), /launch/);
    assert.match(await client.refused("z80dbg/keys", { text: "a" }), /launch/);
});

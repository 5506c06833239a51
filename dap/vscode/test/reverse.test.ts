// Running backwards.
import assert from "node:assert/strict";
import * as fs from "node:fs";

import { dapTest, THREAD } from "./harness";
import { assertAt, bare, card, enter, runTo, SEND_AND_PRINT } from "./programs";

dapTest("stepBack passes over a call by line, and enters it by instruction", async (bench) => {
    const client = await enter(bench);
    await runTo(bench, client, "@after");
    assert.equal((await client.go("stepBack")).reason, "step");
    await assertAt(bench, client, "@call");
    await client.go("next");
    await client.go("stepBack", { granularity: "instruction" });
    await assertAt(bench, client, "@leave");
});

dapTest("reverseContinue ignores hit counts, and ends at the start", async (bench) => {
    const client = await enter(bench);
    await runTo(bench, client, "@after");
    await client.ask("setFunctionBreakpoints", {
        breakpoints: [{ name: "outer", hitCondition: "5" }],
    });
    await client.go("reverseContinue");
    await assertAt(bench, client, "@outer");
    assert.match((await client.go("reverseContinue")).description ?? "", /start of history/);
});

dapTest("running backwards is refused with history off", async (bench) => {
    const client = await enter(bench, { ...bare(bench), history: 0 });
    for (const command of ["stepBack", "reverseContinue"])
        assert.match(await client.refused(command, THREAD), /history is off/);
});

dapTest("a logpoint does not stop a run backwards", async (bench) => {
    const client = await enter(bench);
    await runTo(bench, client, "@after");
    const { source } = await client.top();
    const { breakpoints } = await client.ask("setBreakpoints", {
        source,
        breakpoints: [{ line: 7, logMessage: "b is {b}" }],
    });
    assert.ok((breakpoints as { verified: boolean }[])[0].verified);
    assert.match((await client.go("reverseContinue")).description ?? "", /start of history/);
});

dapTest("a move through history keeps hit counts", async (bench) => {
    const client = await enter(bench, bare(bench, "start: nop\nloop: inc b\n jr loop\n"));
    await client.ask("setFunctionBreakpoints", {
        breakpoints: [{ name: "loop", hitCondition: ">= 3" }],
    });
    const valueOfB = async () => (await client.ask("evaluate", { expression: "b" })).result;
    const atFirst = await valueOfB();
    await client.go("continue");
    assert.notEqual(await valueOfB(), atFirst);
    await client.ask("evaluate", { expression: "goto start", context: "repl" });
    assert.equal((await client.stopped()).reason, "goto");
    await client.go("continue");
    assert.equal(await valueOfB(), atFirst);
});

dapTest("a replay sends nothing to the serial port or the printer", async (bench) => {
    const [serial, printer] = [bench.path("serial.txt"), bench.path("printer.txt")];
    const code = ` call send\nspin: jr spin ; @spin\nsend:\n${SEND_AND_PRINT}`;
    const client = await enter(bench, {
        program: card(bench, code),
        serial,
        printer,
    });
    await runTo(bench, client, "@spin");
    await client.ask("evaluate", { expression: "goto start", context: "repl" });
    await client.stopped();
    await runTo(bench, client, "@spin");
    await client.ask("disconnect");
    assert.equal(fs.readFileSync(serial, "utf8") + fs.readFileSync(printer, "utf8"), "SP");
});

// Running backwards.
import assert from "node:assert/strict";

import { dapTest, THREAD } from "./harness";
import { assertAt, bare, enter, runTo } from "./programs";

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

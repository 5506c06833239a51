// Every capability that the adapter advertises has a test.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";

import { VS_CODE } from "./client";
import { dapTest, SOURCE } from "./harness";

/** For each capability, the test file that covers it and the text by which it does. */
const COVERED: Record<string, [string, string]> = {
    supportsConfigurationDoneRequest: ["lifecycle", "configurationDone"],
    supportsRestartRequest: ["lifecycle", '"restart"'],
    supportsTerminateRequest: ["lifecycle", '"terminate"'],
    supportsCancelRequest: ["lifecycle", '"cancel"'],
    supportTerminateDebuggee: ["server", "terminateDebuggee"],
    supportSuspendDebuggee: ["server", "suspendDebuggee"],
    supportsSteppingGranularity: ["run_control", "granularity"],
    supportsStepBack: ["reverse", '"stepBack"'],
    supportsGotoTargetsRequest: ["run_control", '"gotoTargets"'],
    supportsDelayedStackTraceLoading: ["run_control", "startFrame"],
    supportsLoadedSourcesRequest: ["run_control", '"loadedSources"'],
    supportsExceptionInfoRequest: ["run_control", '"exceptionInfo"'],
    supportsConditionalBreakpoints: ["breakpoints", "condition:"],
    supportsHitConditionalBreakpoints: ["breakpoints", "hitCondition"],
    supportsLogPoints: ["breakpoints", "logMessage"],
    supportsFunctionBreakpoints: ["breakpoints", "Function"],
    supportsInstructionBreakpoints: ["breakpoints", "instructionReference"],
    supportsDataBreakpoints: ["breakpoints", "dataBreakpointInfo"],
    supportsDataBreakpointBytes: ["breakpoints", "asAddress"],
    supportsBreakpointLocationsRequest: ["breakpoints", "breakpointLocations"],
    exceptionBreakpointFilters: ["breakpoints", "setExceptionBreakpoints"],
    supportsSetVariable: ["inspection", "setVariable"],
    supportsSetExpression: ["inspection", "setExpression"],
    supportsEvaluateForHovers: ["inspection", '"hover"'],
    supportsClipboardContext: ["inspection", '"clipboard"'],
    supportsCompletionsRequest: ["inspection", "completions"],
    supportsValueFormattingOptions: ["inspection", "hex:"],
    supportsReadMemoryRequest: ["memory", "readMemory"],
    supportsWriteMemoryRequest: ["memory", "writeMemory"],
    supportsDisassembleRequest: ["memory", "disassemble"],
};

dapTest("every advertised capability is covered", async (bench) => {
    const capabilities = await (await bench.connect()).ask("initialize", VS_CODE);
    assert.deepEqual(Object.keys(capabilities).sort(), Object.keys(COVERED).sort());
    for (const [capability, [name, text]] of Object.entries(COVERED)) {
        const file = path.join(SOURCE, "dap", "vscode", "test", `${name}.test.ts`);
        assert.ok(fs.readFileSync(file, "utf8").includes(text), `${file} lacks ${capability}`);
    }
});

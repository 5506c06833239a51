// The packaged extension in real VS Code. Run it with ./dev test-vscode.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";

import { CodeServer, PATIENCE_MS } from "./code_server.mjs";
import { Workbench } from "./workbench.mjs";

const server = new CodeServer();
before(() => server.start());
after(() => server.stop());

async function inEditor(folder, name, body) {
  const page = await server.open(folder);
  try {
    const workbench = new Workbench(page);
    await workbench.openFile("hello.asm", "Z80 assembly");
    await body(workbench, page);
  } finally {
    await server.photograph(page, `${name}-end`);
    await page.close();
  }
}

function lineOf(folder, text) {
  const lines = fs.readFileSync(path.join(folder, "hello.asm"), "utf8").split("\n");
  return lines.findIndex((line) => line.includes(text)) + 1;
}

function writeSettings(folder, name, settings) {
  fs.writeFileSync(path.join(folder, ".vscode", name), JSON.stringify(settings));
}

test("F5 builds the example card, which stops, steps and echoes keys", async () => {
  const folder = server.copyExample("nc100-hello");
  const breakpointLine = lineOf(folder, "inc (hl)");
  await inEditor(folder, "card", async (workbench, page) => {
    await workbench.setBreakpoint(breakpointLine);
    await page.keyboard.press("F5");
    await workbench.waitForScreen(/Type something/);
    const picture = workbench.screen.locator("img");
    await picture.click();
    await page.keyboard.type("H");

    await workbench.waitForStop("hello.asm", breakpointLine);
    await workbench.waitForVariable("hl", /A000/i);
    await page.keyboard.press("F10");
    await workbench.waitForStop("hello.asm", breakpointLine + 1);
    await page.keyboard.press("F10");
    await workbench.waitForStop("hello.asm", breakpointLine + 2);
    await workbench.waitForVariable("af", /0x48/);
    await server.photograph(page, "card");

    await workbench.row(".debug-breakpoints", "hello.asm").locator("input").uncheck();
    await page.locator('.debug-toolbar [aria-label^="Continue"]').click();
    await picture.click();
    await page.keyboard.type("i, Z80 #1");
    // A busy host can hold a key for long enough that it repeats.
    await workbench.waitForScreen(/H+i+, +Z+8+0+ +#1/);
    await page.evaluate(() => navigator.clipboard.writeText(" <b>{x}"));
    await page.keyboard.press("Control+v");
    await workbench.waitForScreen(/1 <b>\{x\}/);
    assert.deepEqual(await picture.evaluate((img) => [img.naturalWidth, img.width]), [480, 960]);

    await workbench.screen.getByRole("button", { name: "Stop" }).click();
    await workbench.screen.getByText("No machine is running").waitFor();
  });
});

test("with no launch.json, F5 debugs the program beside the source", async () => {
  const folder = server.copyExample("nc100-hello");
  execFileSync("make", ["-s", "-C", folder]);
  fs.rmSync(path.join(folder, ".vscode/launch.json"));
  await inEditor(folder, "guess", async (workbench, page) => {
    await page.keyboard.press("F5");
    await workbench.waitForStop("hello.asm", lineOf(folder, "ds 0xc210") + 1);
  });
});

test("without z80dbg, launching says how to install it and attaching works", async (context) => {
  const folder = server.copyExample("nc100-hello");
  execFileSync("make", ["-s", "-C", folder]);
  const daemon = spawn(process.env.Z80DBG, ["serve", "hello.bin", "--dap", "0"], { cwd: folder });
  context.after(() => daemon.kill());
  const [ready] = await once(createInterface(daemon.stdout), "line", {
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  writeSettings(folder, "settings.json", { "z80dbg.path": "./absent" });
  writeSettings(folder, "launch.json", {
    configurations: [
      { type: "z80dbg", request: "launch", name: "Launch", program: "hello.bin" },
      { type: "z80dbg", request: "attach", name: "Attach", port: JSON.parse(ready).dap },
    ],
  });
  await inEditor(folder, "attach", async (workbench, page) => {
    await page.keyboard.press("F5");
    await workbench.row(".notifications-toasts", /'\.\/absent'.*\.\/dev build/).waitFor();
    await workbench.choose("debug Attach", "Attach");
    await workbench.screen.locator(".live img").waitFor();
  });
});

// The page of --web in Chromium, with two machines. Run it with ./dev test-vscode.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { connect } from "node:net";
import * as os from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";

import { INSTALL, launchChromium, ROOT } from "./chromium.mjs";
import { PATIENCE_MS } from "./code_server.mjs";

// CP/M's console input echoes what it reads.
const ECHO = "org 0x100\nagain: ld c, 1\ncall 5\njr again\n";
const MACHINES = [
  { name: "notepad", program: "hello.bin", gdb: 0 },
  { name: "console", program: "echo.com", gdb: 0 },
];
const CONTINUE = "$c#63";

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "z80dbg-web-"));
const debuggers = [];
let server, browser, url;

before(async () => {
  fs.cpSync(path.join(ROOT, "examples/nc100-hello"), cwd, { recursive: true });
  execFileSync("make", ["-s", "-B"], { cwd });
  execFileSync("z80asm", ["-o", "echo.com"], { cwd, input: ECHO });
  fs.writeFileSync(path.join(cwd, "two.json"), JSON.stringify({ machines: MACHINES }));
  server = spawn(process.env.Z80DBG, ["serve", "--config", "two.json", "--web", "0"], { cwd });
  const [line] = await once(createInterface(server.stdout), "line", {
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const { machines, webUrl } = JSON.parse(line);
  url = webUrl;
  for (const { gdb } of machines) debuggers.push(connect(gdb, "127.0.0.1").resume());
  for (const socket of debuggers) socket.write(CONTINUE);
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  for (const socket of debuggers) socket.destroy();
  server?.kill();
  fs.rmSync(cwd, { recursive: true });
});

async function open(query = "") {
  const page = await browser.newPage({ viewport: { width: 1040, height: 320 } });
  page.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(url + query);
  return { page, faults };
}

test("each machine echoes its own keys, and markup stays text", async () => {
  const { page, faults } = await open();
  await page.getByAltText(/Type something/).waitFor();
  await page.keyboard.type("Hi, Z80 #1");
  // A busy host can hold a key for long enough that it repeats.
  const picture = page.getByAltText(/H+i+, +Z+8+0+ +#1/);
  await picture.waitFor();
  await picture.evaluate((img) => img.decode());
  assert.deepEqual(await picture.evaluate((img) => [img.naturalWidth, img.width]), [480, 960]);
  await page.screenshot({ path: path.join(INSTALL, "web-notepad.png") });

  await page.getByRole("link", { name: "console" }).click();
  await page.locator(".live pre:visible").waitFor();
  await page.keyboard.type("<b>bold</b>");
  const text = page.locator("pre", { hasText: "</b>" });
  assert.equal((await text.textContent()).trim(), "<b>bold</b>");
  assert.equal(await page.locator("b").count(), 0);
  await page.screenshot({ path: path.join(INSTALL, "web-console.png") });

  await page.getByRole("link", { name: "notepad" }).click();
  assert.doesNotMatch(await picture.getAttribute("alt"), /bold/);
  assert.deepEqual(faults, []);
  await page.close();
});

test("a key that is down when the page goes is released", async () => {
  const { page } = await open();
  await page.locator(".live").waitFor();
  await page.keyboard.down("Shift");
  await page.keyboard.press("Q");
  await page.getByAltText(/Q/).waitFor();
  await page.reload();
  await page.keyboard.up("Shift");
  await page.locator(".live").waitFor();
  await page.keyboard.type("q.");
  assert.match(await page.getByAltText(/Q.*[.>]/).getAttribute("alt"), /Qq+\./);
  await page.close();
});

test("an unknown machine is named, beside the links to the real ones", async () => {
  const { page } = await open("?machine=<i>");
  await page.getByText("There is no machine named '<i>'.").waitFor();
  assert.deepEqual(await page.getByRole("link").allTextContents(), ["notepad", "console"]);
  await page.close();
});

test("the page says when the server has gone", async () => {
  const { page } = await open();
  await page.locator(".live").waitFor();
  server.kill();
  assert.deepEqual(await once(server, "exit"), [0, null]);
  await page.getByText("z80dbg is not answering.").waitFor();
});

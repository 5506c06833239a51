// The extension's manifest must describe the program as it is built.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const manifest = JSON.parse(
  readFileSync(new URL("../../dap/vscode/package.json", import.meta.url), "utf8"),
);
const [{ configurationAttributes, configurationSnippets }] = manifest.contributes.debuggers;
const { launch, attach } = configurationAttributes;

const z80dbg = (...words) => execFileSync(process.env.Z80DBG, words, { encoding: "utf8" });

function helpSection(heading, pattern) {
  const section = z80dbg("serve", "--help").split(`\n${heading}:\n`)[1].split("\n\n")[0];
  return [...section.matchAll(pattern)].map((match) => match[1]);
}

test("the launch schema has exactly the program's machine options", () => {
  const options = helpSection("Machine options", /^ {2}--(\S+)/gm).map((flag) =>
    flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
  );
  assert.deepEqual(
    Object.keys(launch.properties).sort(),
    ["program", "stopOnEntry", "cwd", ...options].sort(),
  );
});

test("each machine is in the schema and has a snippet", () => {
  const machines = helpSection("Machines", /^ {2}(\S+)/gm).sort();
  assert.deepEqual([...launch.properties.machine.enum].sort(), machines);
  const launches = configurationSnippets.filter(({ body }) => body.request === "launch");
  assert.deepEqual(launches.map(({ body }) => body.machine).sort(), machines);
});

test("every key is described, in the schema and in the manual", () => {
  const manual = readFileSync(new URL("../../docs/vscode.md", import.meta.url), "utf8");
  for (const { properties } of [launch, attach]) {
    for (const [key, { description }] of Object.entries(properties)) {
      assert.ok(description, key);
      assert.ok(manual.includes(`\`${key}\``), key);
    }
  }
});

test("the extension has the program's version", () => {
  assert.equal(z80dbg("--version"), `z80dbg ${manifest.version}\n`);
});

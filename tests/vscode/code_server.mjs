// Runs VS Code (code-server) with the packaged extension, on a copy of the examples, in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import { INSTALL, launchChromium, ROOT } from "./chromium.mjs";

export const PATIENCE_MS = 90_000;

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.enableExperiments": false,
  "telemetry.telemetryLevel": "off",
  "extensions.autoUpdate": false,
  "extensions.autoCheckUpdates": false,
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "git.enabled": false,
};

function listeningAddress(server) {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (text) => {
      log += text;
      const found = /listening on (http:\S+)\s/.exec(log);
      if (found) resolve(found[1]);
    };
    const fail = () => reject(new Error(`code-server did not start:\n${log}`));
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", fail);
    setTimeout(fail, PATIENCE_MS).unref();
  });
}

export class CodeServer {
  home = fs.mkdtempSync(path.join(os.tmpdir(), "z80dbg-vscode-"));

  async start() {
    const inHome = (name) => path.join(this.home, name);
    for (const folder of ["build", "data/User"]) fs.mkdirSync(inHome(folder), { recursive: true });
    fs.symlinkSync(process.env.Z80DBG, inHome("build/z80dbg"));
    fs.writeFileSync(inHome("data/User/settings.json"), JSON.stringify(SETTINGS));

    const command = [
      path.join(INSTALL, "node_modules/code-server/out/node/entry.js"),
      ...["--config", inHome("config.yaml"), "--user-data-dir", inHome("data")],
      ...["--extensions-dir", inHome("extensions")],
    ];
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: inHome("share") };
    const install = ["--install-extension", path.join(ROOT, "build/z80dbg.vsix")];
    execFileSync(process.execPath, [...command, ...install], { env, timeout: PATIENCE_MS });

    const serve = ["--bind-addr", "127.0.0.1:0", "--auth", "none"].concat(
      ["telemetry", "update-check", "workspace-trust", "proxy"].map((part) => `--disable-${part}`),
    );
    // Extension hosts outlive their server, so it gets a process group that can be ended whole.
    this.server = spawn(process.execPath, [...command, ...serve], { env, detached: true });
    process.once("exit", () => this.endGroup());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    this.address = await listeningAddress(this.server);
    this.browser = await launchChromium();
  }

  /** Returns the path of a fresh, unbuilt copy of an example. */
  copyExample(name) {
    const folder = path.join(fs.mkdtempSync(path.join(this.home, "examples-")), name);
    fs.cpSync(path.join(ROOT, "examples", name), folder, { recursive: true });
    execFileSync("make", ["-s", "-C", folder, "clean"]);
    return folder;
  }

  async open(folder) {
    const page = await this.browser.newPage({
      viewport: { width: 1380, height: 760 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${this.address}?folder=${encodeURIComponent(folder)}`);
    return page;
  }

  /** Saves a picture as build/vscode/NAME.png. */
  async photograph(page, name) {
    await page.screenshot({ path: path.join(INSTALL, `${name}.png`) });
  }

  endGroup() {
    const { server } = this;
    this.server = undefined;
    try {
      if (server?.pid) process.kill(-server.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }

  async stop() {
    await this.browser?.close();
    const { server } = this;
    const isRunning = server?.exitCode === null && server.signalCode === null;
    this.endGroup();
    if (isRunning) await once(server, "exit");
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

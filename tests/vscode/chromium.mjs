// Debian's Chromium, under the driver that install.sh puts in build/vscode/.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import * as path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const INSTALL = path.join(ROOT, "build/vscode");

export function launchChromium() {
  const { chromium } = createRequire(`${INSTALL}/`)("playwright-core");
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

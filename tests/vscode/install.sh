#!/usr/bin/env bash
# Installs code-server and the browser driver in FOLDER, unless they are there already.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
mkdir -p "${1:?Usage: install.sh FOLDER}"
cd "$1"

# A second run waits for the first, so that the install can be started early.
exec 9>lock
flock 9
wanted=$(node --version && cat "$here/package-lock.json" "$here/install.sh" | cksum)
if [[ -f installed && $(<installed) == "$wanted" ]]; then
    exit
fi
rm -f installed
cp "$here"/{package.json,package-lock.json,.npmrc} .

# The packages' own scripts download binaries, so the native parts are built here instead.
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir npm_config_build_from_source=true npm_config_loglevel=error
export CFLAGS=-O0 CXXFLAGS=-O0
npm ci
npm rebuild --ignore-scripts=false argon2
cd node_modules/code-server/lib/vscode
npm install --omit=dev --ignore-scripts --no-audit --no-fund
ln -s node_modules node_modules.asar
npm rebuild --ignore-scripts=false @vscode/spdlog native-watchdog
# Tasks run in a terminal. `npm rebuild` fails in this package's last script.
npm explore node-pty -- node-gyp rebuild --loglevel=error >/dev/null
mkdir -p node_modules/@vscode/ripgrep/bin
ln -s "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
cd - >/dev/null
printf '%s\n' "$wanted" >installed

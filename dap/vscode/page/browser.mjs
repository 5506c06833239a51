// Starts the screen page in a browser, where server/web/ serves it, under a link to each machine.
/** @import { Screen, Transport } from "./transport.mjs" */
import { add, messageOf, ScreenPage } from "./screen_page.mjs";

// The last key releases must outlive the page, which browsers allow only to small requests.
const LONGEST_RELEASE = 1024;

/** @type {(path: string, options?: RequestInit) => Promise<unknown>} */
async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("z80dbg is not answering.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @type {(index: number) => Transport} */
function transportTo(index) {
  const machine = `machines/${String(index)}`;
  /** @type {Promise<unknown>} */
  let lastKeys = Promise.resolve();
  return {
    screen(hash) {
      const query = hash === undefined ? "" : `?hash=${String(hash)}`;
      return /** @type {Promise<Screen>} */ (request(`${machine}/screen${query}`));
    },
    // A browser spreads requests over several connections, so each must wait for the one before.
    keys(text) {
      const options = { method: "POST", body: text, keepalive: text.length <= LONGEST_RELEASE };
      const send = () => request(`${machine}/keys`, options);
      return (lastKeys = lastKeys.then(send, send));
    },
  };
}

/** @type {(names: string[], chosen: string) => void} */
function addLinks(names, chosen) {
  const links = add(document.body, "nav");
  for (const name of names) {
    const link = add(links, "a");
    link.textContent = name;
    link.href = `?machine=${encodeURIComponent(name)}`;
    if (name === chosen) link.ariaCurrent = "page";
  }
}

async function start() {
  const names = /** @type {string[]} */ (await request("machines"));
  if (names.length === 0) throw new Error("This server hosts no machine.");
  const chosen = new URLSearchParams(location.search).get("machine") ?? names[0];
  addLinks(names, chosen);
  if (!names.includes(chosen)) throw new Error(`There is no machine named '${chosen}'.`);
  document.title = `${chosen} - z80dbg`;
  const page = new ScreenPage(add(document.body, "main"), transportTo(names.indexOf(chosen)));
  page.focus();
  await page.run();
}

start().catch((/** @type {unknown} */ error) => {
  add(document.body, "p").textContent = messageOf(error);
});

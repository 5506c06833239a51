// Starts the screen page in a VS Code webview. No other script in this folder knows of VS Code.
/** @import { Screen } from "./transport.mjs" */
import { ScreenPage } from "./screen_page.mjs";

/** @typedef {{ id: number, body?: unknown, error?: string }} Answer */

const host = acquireVsCodeApi();
/** @type {Map<number, (answer: Answer) => void>} */
const waiting = new Map();
let lastId = 0;

/** @type {(command: string, args: object) => Promise<unknown>} */
async function request(command, args) {
  /** @type {Promise<Answer>} */
  const answer = new Promise((resolve) => {
    waiting.set(++lastId, resolve);
    host.postMessage({ id: lastId, command, args });
  });
  const { body, error } = await answer;
  if (error !== undefined) throw new Error(error);
  return body;
}

addEventListener("message", (/** @type {MessageEvent<Answer>} */ { data }) => {
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
});

void new ScreenPage(document.body, {
  screen: (hash) => /** @type {Promise<Screen>} */ (request("screen", { hash })),
  keys: (text) => request("keys", { text }),
}).run();

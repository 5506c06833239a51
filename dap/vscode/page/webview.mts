// Starts the screen page in a VS Code webview. No other file in this folder knows of VS Code.
import { ScreenPage } from "./screen_page.mjs";
import type { Screen } from "./transport.mjs";

declare function acquireVsCodeApi(): { postMessage(message: object): void };

interface Answer {
  id: number;
  body?: unknown;
  error?: string;
}

const host = acquireVsCodeApi();
const waiting = new Map<number, (answer: Answer) => void>();
let lastId = 0;

async function request(command: string, args: object): Promise<unknown> {
  const { body, error } = await new Promise<Answer>((resolve) => {
    waiting.set(++lastId, resolve);
    host.postMessage({ id: lastId, command, args });
  });
  if (error !== undefined) throw new Error(error);
  return body;
}

addEventListener("message", ({ data }: MessageEvent<Answer>) => {
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
});

void new ScreenPage(document.body, {
  screen: (hash): Promise<Screen> => request("screen", { hash }) as Promise<Screen>,
  keys: (text): Promise<unknown> => request("keys", { text }),
}).run();

// A debug client that keeps every message, so that a test cannot miss an event by asking late.
import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { appendFileSync } from "node:fs";
import { Readable, Writable } from "node:stream";

import { DebugClient } from "@vscode/debugadapter-testsupport";
import { DebugProtocol } from "@vscode/debugprotocol";

/** Only a hang takes this long, even under the sanitizers on a busy machine. */
export const PATIENCE_MS = Number(process.env.Z80DBG_PATIENCE_MS ?? 60_000);

/** The arguments that name the only thread. */
export const THREAD = { threadId: 1 };

/** What VS Code says of itself. */
export const VS_CODE: DebugProtocol.InitializeRequestArguments = {
    clientID: "vscode",
    adapterID: "z80dbg",
    pathFormat: "path",
    locale: "en",
    linesStartAt1: true,
    columnsStartAt1: true,
    supportsVariableType: true,
    supportsVariablePaging: true,
    supportsRunInTerminalRequest: true,
    supportsProgressReporting: true,
    supportsInvalidatedEvent: true,
    supportsMemoryReferences: true,
    supportsMemoryEvent: true,
};

export interface LaunchSteps {
    /** Replaces parts of what VS Code sends in `initialize`. */
    traits?: Partial<DebugProtocol.InitializeRequestArguments> | undefined;
    /** Runs between the `initialized` event and `configurationDone`. */
    configure?: ((client: Client) => Promise<unknown>) | undefined;
}

type Message = DebugProtocol.Event & DebugProtocol.Response;
type Stop = DebugProtocol.StoppedEvent["body"];

export async function patiently<T>(promise: Promise<T>, what: string): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
        const error = new Error(`gave up waiting for ${what}`);
        timer = setTimeout(() => {
            reject(error);
        }, PATIENCE_MS);
    });
    try {
        return await Promise.race([promise, timeout]);
    } finally {
        clearTimeout(timer);
    }
}

export function frame(message: object | string): string {
    const text = typeof message === "string" ? message : JSON.stringify(message);
    return `Content-Length: ${String(Buffer.byteLength(text))}\r\n\r\n${text}`;
}

export class Client extends DebugClient {
    /** Everything that the adapter has sent, in order. */
    readonly messages: Message[] = [];
    capabilities: DebugProtocol.Capabilities = {};
    private readonly taken = new Set<Message>();
    private readonly news = new EventEmitter();
    private unread = Buffer.alloc(0);
    private isClosed = false;

    constructor(
        readonly fromAdapter: Readable,
        private readonly toAdapter: Writable,
    ) {
        super("", "", "z80dbg");
        fromAdapter.on("data", (data: Buffer) => {
            this.record(data);
        });
        fromAdapter.on("error", () => undefined);
        fromAdapter.on("close", () => {
            this.isClosed = true;
            this.news.emit("news");
        });
        this.connect(fromAdapter, toAdapter);
    }

    private record(data: Buffer): void {
        this.unread = Buffer.concat([this.unread, data]);
        for (;;) {
            const head = this.unread.toString("latin1", 0, 40);
            const header = /^Content-Length: (\d+)\r\n\r\n/.exec(head);
            const end = header ? header[0].length + Number(header[1]) : Infinity;
            if (!header || end > this.unread.length) break;
            const text = this.unread.toString("utf8", header[0].length, end);
            if (process.env.Z80DBG_DAP_LOG) appendFileSync(process.env.Z80DBG_DAP_LOG, `${text}\n`);
            this.messages.push(JSON.parse(text) as Message);
            this.unread = this.unread.subarray(end);
        }
        this.news.emit("news");
    }

    /** Waits until `look` finds something in what has arrived. */
    async until<T>(look: () => T | undefined | false, what: string): Promise<T> {
        const watch = async (): Promise<T> => {
            for (;;) {
                const found = look();
                if (found) return found;
                assert.ok(!this.isClosed, `the adapter hung up before ${what}`);
                await once(this.news, "news");
            }
        };
        return patiently(watch(), what);
    }

    /** The oldest matching message that no earlier call has returned. */
    async take(matches: (message: Message) => boolean, what: string): Promise<Message> {
        const isNew = (message: Message): boolean => !this.taken.has(message) && matches(message);
        const message = await this.until(() => this.messages.find(isNew), what);
        this.taken.add(message);
        return message;
    }

    /** The body of the next event of that name, which may have come already. */
    async event<T = Record<string, unknown>>(name: string): Promise<T> {
        return (await this.take((message) => message.event === name, `"${name}"`)).body as T;
    }

    /** Every event of that name so far. */
    events(name: string): DebugProtocol.Event[] {
        return this.messages.filter((message) => message.event === name);
    }

    stopped(): Promise<Stop> {
        return this.event<Stop>("stopped");
    }

    /** The text of the output events so far, of one category or of all. */
    output(category?: string): string {
        return (this.events("output") as DebugProtocol.OutputEvent[])
            .filter(({ body }) => category === undefined || body.category === category)
            .map(({ body }) => body.output)
            .join("");
    }

    async outputShows(text: string, category?: string): Promise<void> {
        await this.until(() => this.output(category).includes(text), `the output "${text}"`);
    }

    /** Sends a request that must succeed, and returns the body of its response. */
    async ask<T = Record<string, unknown>>(command: string, args?: object): Promise<T> {
        return (await patiently(this.send(command, args), `the response to ${command}`)).body as T;
    }

    /** Sends a request that must fail, and returns the reason that the user is shown. */
    async refused(command: string, args?: unknown): Promise<string> {
        const start = this.messages.length;
        this.send(command, args).catch(() => undefined);
        const response = await this.until(
            () => this.messages.slice(start).find((message) => message.command === command),
            `the response to ${command}`,
        );
        assert.equal(response.success, false, `${command} should have been refused`);
        const { body } = response as Partial<DebugProtocol.ErrorResponse>;
        return body?.error?.format ?? response.message ?? "";
    }

    /** Initializes, then launches or attaches, in the order that VS Code does. */
    async begin(
        request: "launch" | "attach",
        args: object,
        steps: LaunchSteps = {},
    ): Promise<void> {
        this.capabilities = await this.ask("initialize", { ...VS_CODE, ...steps.traits });
        const entry = { type: "z80dbg", request, name: "Test", __sessionId: "1", ...args };
        const configure = async (): Promise<void> => {
            await this.event("initialized");
            await steps.configure?.(this);
            await this.ask("configurationDone");
        };
        await Promise.all([this.ask(request, entry), configure()]);
        await this.ask("threads");
    }

    /** Sends `continue`, `next` or the like, and waits for the stop. */
    async go(command: string, args: object = {}): Promise<Stop> {
        await this.ask(command, { ...THREAD, ...args });
        return this.stopped();
    }

    async frames(args: object = {}): Promise<DebugProtocol.StackFrame[]> {
        type Body = DebugProtocol.StackTraceResponse["body"];
        return (await this.ask<Body>("stackTrace", { ...THREAD, ...args })).stackFrames;
    }

    async top(): Promise<DebugProtocol.StackFrame> {
        const [top] = await this.frames({ startFrame: 0, levels: 1 });
        assert.ok(top, "the stack is empty");
        return top;
    }

    /** Replaces a file's breakpoints with plain ones at these lines. */
    async breakAt(path: string, ...lines: number[]): Promise<DebugProtocol.Breakpoint[]> {
        type Body = DebugProtocol.SetBreakpointsResponse["body"];
        const args = { source: { path }, breakpoints: lines.map((line) => ({ line })) };
        return (await this.ask<Body>("setBreakpoints", args)).breakpoints;
    }

    async sendRaw(bytes: string | Uint8Array): Promise<void> {
        await new Promise((resolve) => this.toAdapter.write(bytes, resolve));
    }

    hangUp(): void {
        this.toAdapter.end();
        this.fromAdapter.resume();
    }

    /** Waits for the adapter to close the connection. */
    async closed(): Promise<void> {
        await this.until(() => this.isClosed, "the connection to close");
    }

    /** Checks that only messages came, and that they were numbered from 1. */
    checkStream(): void {
        assert.match(this.unread.toString(), /^$|^Content-Length: \d+\r\n\r\n\{/);
        this.messages.forEach((message, index) => {
            assert.equal(message.seq, index + 1);
        });
    }
}

// What the adapter's tests share: a scratch folder, the toolchains, the server and its clients.
//
//     dapTest("stops on entry", async (bench) => {
//         const program = bench.assemble("nop ; @first\nhalt\n");
//         const client = await bench.launch({ program, machine: "z80", stopOnEntry: true });
//         assert.equal((await client.stopped()).reason, "entry");
//         assert.equal((await client.top()).line, bench.line("program.asm", "@first"));
//     });
import assert from "node:assert/strict";
import { ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as net from "node:net";
import * as os from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";

import { Client, LaunchSteps, patiently, PATIENCE_MS } from "./client";

export { Client, THREAD } from "./client";

export type Transport = "stdio" | "tcp";

function findSourceRoot(folder: string): string {
    const isRoot = fs.existsSync(path.join(folder, "CMakeLists.txt"));
    assert.ok(isRoot || folder !== path.dirname(folder), "the tests are outside the source tree");
    return isRoot ? folder : findSourceRoot(path.dirname(folder));
}

export const SOURCE = findSourceRoot(__dirname);
export const Z80DBG = path.resolve(process.env.Z80DBG ?? path.join(SOURCE, "build", "z80dbg"));

/** Starts an NC100 program card. The code that follows is at C220, and must define `start`. */
export const CARD_HEADER = `        org 0xc000
        jp start
        ds 0xc200 - $
        db "NC100PRG"
        ds 0xc210 - $
        jp start
        db "TEST", 0
        ds 0xc220 - $
`;

/** One z80dbg process. */
export class Server {
    readonly process: ChildProcessWithoutNullStreams;
    log = "";
    /** The ready line of `serve`. */
    ready: { machines: { name: string; gdb?: number; serial?: number }[]; dap?: number } = {
        machines: [],
    };
    private readonly closed: Promise<unknown>;

    constructor(args: string[], cwd: string) {
        this.process = spawn(Z80DBG, args, { cwd });
        this.closed = once(this.process, "close");
        this.process.stderr.on("data", (data: Buffer) => (this.log += data.toString()));
        // A server may rightly end before it has read everything.
        this.process.stdin.on("error", () => undefined);
    }

    async readReadyLine(): Promise<void> {
        for await (const line of createInterface(this.process.stdout)) {
            this.ready = JSON.parse(line) as Server["ready"];
            return;
        }
        await this.closed;
        assert.fail(`the server did not start:\n${this.log}`);
    }

    /** Waits for the process to end, and checks that it ended well. */
    async ended(status = 0): Promise<void> {
        await patiently(this.closed, "the server to end");
        assert.doesNotMatch(this.log, /Sanitizer|runtime error:/);
        assert.equal(this.process.exitCode ?? this.process.signalCode, status, this.log);
    }
}

/** One test's scratch folder, and everything that the test starts in it. */
export class Bench {
    readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "z80dbg-")));
    /** The status that `z80dbg dap` should end with. */
    stdioStatus = 0;
    private readonly adapters: Server[] = [];
    private readonly servers: Server[] = [];
    private readonly clients: Client[] = [];

    constructor(readonly transport: Transport) {}

    path(name: string): string {
        return path.resolve(this.folder, name);
    }

    write(name: string, contents: string | Uint8Array): string {
        fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
        fs.writeFileSync(this.path(name), contents);
        return this.path(name);
    }

    read(name: string): string {
        return fs.readFileSync(this.path(name), "utf8");
    }

    /** The number, from 1, of the only line of the file that holds the marker. */
    line(name: string, marker: string): number {
        const lines = this.read(name).split("\n");
        const found = lines.flatMap((text, index) => (text.includes(marker) ? [index + 1] : []));
        assert.equal(found.length, 1, `${name} should have one line with "${marker}"`);
        return Number(found[0]);
    }

    run(tool: string, ...args: string[]): string {
        return execFileSync(tool, args, {
            cwd: this.folder,
            timeout: PATIENCE_MS,
            encoding: "utf8",
            stdio: "pipe",
        });
    }

    /** Makes STEM.asm, .bin, .lst and .lbl with z80asm, and returns the binary's path. */
    assemble(source: string, stem = "program", extension = ".bin"): string {
        this.write(`${stem}.asm`, source);
        const listings = [`--list=${stem}.lst`, `--label=${stem}.lbl`];
        this.run("z80asm", "-o", stem + extension, ...listings, `${stem}.asm`);
        return this.path(stem + extension);
    }

    /** Compiles STEM.c for the `z80` machine with SDCC, and returns the path of STEM.ihx. */
    compile(source: string, stem = "program"): string {
        this.write(`${stem}.c`, source);
        this.run("sdcc", "-mz80", "--debug", `${stem}.c`);
        return this.path(`${stem}.ihx`);
    }

    /** Copies a folder of examples/ into the scratch folder, and runs make there. */
    makeExample(name: string): void {
        fs.cpSync(path.join(SOURCE, "examples", name), this.folder, { recursive: true });
        this.run("make", "-B");
    }

    /** Starts `z80dbg serve --dap 0`, which later TCP clients connect to. */
    async serve(...args: string[]): Promise<Server> {
        const server = new Server(["serve", "--dap", "0", ...args], this.folder);
        this.servers.push(server);
        await patiently(server.readReadyLine(), "the ready line");
        return server;
    }

    /** A client that has sent nothing yet. */
    async connect(): Promise<Client> {
        let client: Client;
        if (this.transport === "stdio") {
            const adapter = new Server(["dap"], this.folder);
            this.adapters.push(adapter);
            client = new Client(adapter.process.stdout, adapter.process.stdin);
        } else {
            const server = this.servers.at(-1) ?? (await this.serve());
            const socket = net.connect(Number(server.ready.dap), "127.0.0.1").setNoDelay();
            await once(socket, "connect");
            client = new Client(socket, socket);
        }
        this.clients.push(client);
        return client;
    }

    /** Connects and launches as VS Code does. `configure` is where breakpoints are set. */
    async launch(args: object, configure?: LaunchSteps["configure"]): Promise<Client> {
        const client = await this.connect();
        await client.begin("launch", args, { configure });
        return client;
    }

    /** Likewise attaches, to the machine of the last serve(). */
    async attach(args: object = {}, configure?: LaunchSteps["configure"]): Promise<Client> {
        const client = await this.connect();
        await client.begin("attach", args, { configure });
        return client;
    }

    /** Hangs up, and checks that every process ends clean and sent only whole messages. */
    async close(): Promise<void> {
        for (const client of this.clients) client.hangUp();
        for (const server of this.servers) server.process.kill("SIGTERM");
        for (const server of this.servers) await server.ended();
        for (const adapter of this.adapters) await adapter.ended(this.stdioStatus);
        for (const client of this.clients) client.checkStream();
    }

    /** Removes whatever is left, and returns the logs. */
    discard(): string {
        for (const client of this.clients) client.fromAdapter.destroy();
        const all = [...this.servers, ...this.adapters];
        for (const server of all) server.process.kill("SIGKILL");
        fs.rmSync(this.folder, { recursive: true, force: true });
        return all.map((server) => server.log).join("");
    }
}

/** Declares a test that runs once over each transport. */
export function dapTest(
    name: string,
    body: (bench: Bench) => Promise<void>,
    transports: Transport[] = ["stdio", "tcp"],
): void {
    for (const transport of transports) {
        void test(`${name} (${transport})`, async (context) => {
            const bench = new Bench(transport);
            let passed = false;
            try {
                await body(bench);
                await bench.close();
                passed = true;
            } finally {
                const log = bench.discard();
                if (!passed && log) context.diagnostic(log);
            }
        });
    }
}

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { ExecTimeoutError, InvalidArgumentError, SandboxNotFoundError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { MiB } from "../../core/limits.ts";
import { DAY, SECOND } from "../../core/time.ts";
import { agent, type Order, type Report } from "./agent.ts";
import { type ExecOptions, type ExecResult, execFailed } from "./exec.ts";
import { bootFailure } from "./tools.ts";

/** How long programs get to end after SIGTERM, before they are killed. */
const GRACE = 10 * SECOND;
const MOST_OUTPUT_BYTES = 64 * MiB;

// A terminal signals the whole process group, and bubblewrap would die of that and take the program with it.
const DEAF = 'trap "" INT TERM HUP QUIT USR1 USR2; exec "$@"';

export interface GuestOptions {
  bwrap: string;
  layout: string[];
  folder: string;
  env: NodeJS.ProcessEnv;
  /** Hands this process's standard streams in, for an attached program. */
  attachable: boolean;
}

/** The newest output of one stream. */
class Output {
  readonly #chunks: Uint8Array[] = [];
  #size = 0;

  add(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
    for (this.#size += chunk.length; this.#size > MOST_OUTPUT_BYTES; ) this.#size -= this.#chunks.shift()?.length ?? 0;
  }

  toString(): string {
    return Buffer.concat(this.#chunks).toString();
  }
}

/** The inside of a sandbox: its namespaces, and the programs that run in them. */
export class Guest {
  readonly #process: ChildProcess;
  readonly #options: GuestOptions;
  readonly #listeners = new Map<number, (report?: Report) => void>();
  readonly #ended: Promise<unknown>;
  #nextId = 0;
  #stopping = false;

  private constructor(options: GuestOptions) {
    const { bwrap, layout, folder, attachable } = options;
    const script = join(folder, "agent.cjs");
    writeFileSync(script, `(${agent})();\n`);
    const command = [bwrap, "--die-with-parent", "--unshare-pid", ...layout, process.execPath, script];
    this.#options = options;
    this.#process = spawn("/bin/sh", ["-c", DEAF, "tome-sandbox", ...command], {
      env: { ...process.env, NODE_OPTIONS: "" },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc", ...(attachable ? [0, 1, 2] : [])],
    });
    this.#process.on("message", (report: Report) => this.#listeners.get(report.id)?.(report));
    this.#ended = once(this.#process, "close").finally(() => {
      this.#stopping = true;
      for (const listener of this.#listeners.values()) listener();
    });
  }

  static async start(options: GuestOptions): Promise<Guest> {
    const guest = new Guest(options);
    const child = guest.#process;
    const said = child.stderr && text(child.stderr);
    if (await Promise.race([once(child, "message"), guest.#ended.then(() => undefined)])) return guest;
    const reason = ((await said) ?? "").trim().replaceAll("\n", " ");
    if (/Can't (mkdir|create file|bind mount|find source)/.test(reason)) {
      const hint = "A directory goes on a directory and a file on a file. Inside a read-only mount, that must exist.";
      throw bootFailure("Mount", reason, { errno: /Read-only/.test(reason) ? "EROFS" : "EINVAL", hint });
    }
    const hint = "Bubblewrap needs user namespaces and a /proc of its own, which a container or AppArmor may forbid.";
    throw bootFailure("Start", reason, { errno: "EPERM", hint });
  }

  /** An `attached` program has this process's standard streams, and its timeout stops the whole guest. */
  async exec(
    command: string,
    args: string[],
    { cwd, env, timeout, signal }: ExecOptions,
    attached = false,
  ): Promise<ExecResult> {
    signal?.throwIfAborted();
    if (this.#stopping) throw new SandboxNotFoundError("The sandbox has stopped.");
    if (timeout !== undefined && !(timeout > 0 && timeout <= 24 * DAY)) {
      throw new InvalidArgumentError("A timeout is more than 0 and at most 24 days.");
    }
    const id = this.#nextId++;
    const output = { stdout: new Output(), stderr: new Output() };
    let timedOut = false;
    const end = () => (attached ? void this.stop() : this.#send({ kill: id, signal: "SIGKILL" }));
    const expire = () => {
      timedOut = true;
      end();
    };
    signal?.addEventListener("abort", end);
    const timer = timeout === undefined ? undefined : setTimeout(expire, timeout);
    const last = await new Promise<Exclude<Report, { chunk: Uint8Array }> | undefined>((resolve) => {
      this.#listeners.set(id, (report) =>
        report && "chunk" in report ? output[report.stream].add(report.chunk) : resolve(report),
      );
      this.#send({ start: id, command, args, cwd, env: { ...this.#options.env, ...env }, attached });
    });
    clearTimeout(timer);
    this.#listeners.delete(id);
    signal?.removeEventListener("abort", end);
    signal?.throwIfAborted();

    if (last && "errno" in last) throw execFailed(command, last.errno, last.inCwd ? (cwd ?? ".") : undefined);
    const printed = { stdout: String(output.stdout), stderr: String(output.stderr) };
    if (timedOut)
      throw new ExecTimeoutError(`${quoted(command)} did not end within ${(timeout ?? 0) / SECOND} s.`, printed);
    return { code: last?.code ?? 128 + constants.signals[last?.signal ?? "SIGKILL"], ...printed };
  }

  /** Passes a signal to the programs that `exec` started. */
  signal(signal: NodeJS.Signals): void {
    for (const id of this.#listeners.keys()) this.#send({ kill: id, signal });
  }

  /** Settles when no process is left inside. */
  async stop(): Promise<void> {
    if (!this.#stopping) this.#send({ stop: true, grace: GRACE });
    this.#stopping = true;
    await this.#ended;
  }

  #send(order: Order): void {
    // If the agent has gone, its end is noticed all the same.
    this.#process.send(order, () => {});
  }
}

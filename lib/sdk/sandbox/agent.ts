import type { ChildProcess } from "node:child_process";

export interface StartOrder {
  start: number;
  command: string;
  args: string[];
  cwd: string | undefined;
  env: NodeJS.ProcessEnv;
  /** It gets the owner's standard streams and process group. Otherwise its output is sent back. */
  attached: boolean;
}

export type Order = StartOrder | { kill: number; signal: NodeJS.Signals } | { stop: true; grace: number };

export type Report =
  | { id: number; stream: "stdout" | "stderr"; chunk: Uint8Array }
  | { id: number; code: number | null; signal: NodeJS.Signals | null }
  | { id: number; errno: string; inCwd?: boolean };

/**
 * The process that lives inside a sandbox and starts its programs. It is run from its source text, so it may use
 * nothing from outside this function.
 */
export function agent(): void {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const fs = process.getBuiltinModule("node:fs");
  const { resolve } = process.getBuiltinModule("node:path");
  const { setTimeout: sleep } = process.getBuiltinModule("node:timers/promises");
  const report = (message: Report | "ready") => process.connected && process.send?.(message);
  const errnoOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? "EIO";
  const children = new Map<number, { child: ChildProcess; attached: boolean }>();
  const heard = new Map<string, number>();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"]) {
    process.on(signal, () => heard.set(signal, performance.now()));
  }

  /** The C library would hand a binary of an unknown format to the shell. */
  function isUnknownBinary(path: string): boolean {
    const start = Buffer.alloc(80);
    try {
      fs.accessSync(path, fs.constants.X_OK);
      const descriptor = fs.openSync(path, "r");
      const text = start.toString("latin1", 0, fs.readSync(descriptor, start));
      fs.closeSync(descriptor);
      return text.includes("\0") && !["\x7fELF", "#!", "MZ"].some((magic) => text.startsWith(magic));
    } catch {
      return false;
    }
  }

  function start({ start: id, command, args, cwd = ".", env, attached }: StartOrder): unknown {
    try {
      fs.accessSync(`${cwd}/.`, fs.constants.X_OK);
    } catch (error) {
      return report({ id, errno: errnoOf(error), inCwd: true });
    }
    if (command.includes("/") && isUnknownBinary(resolve(cwd, command))) return report({ id, errno: "ENOEXEC" });
    try {
      const child = spawn(command, args, {
        cwd,
        env: { ...env, PWD: resolve(cwd) },
        detached: !attached,
        stdio: attached ? [4, 5, 6] : ["ignore", "pipe", "pipe"],
      });
      children.set(id, { child, attached });
      child.on("error", (error) => children.delete(id) && report({ id, errno: errnoOf(error) }));
      for (const stream of ["stdout", "stderr"] as const) {
        child[stream]?.on("data", (chunk) => children.has(id) && report({ id, stream, chunk }));
      }
      const end = () => children.delete(id) && report({ id, code: child.exitCode, signal: child.signalCode });
      // A program that it left running may keep its output open for ever.
      return child.on("close", end).on("exit", () => setTimeout(() => setImmediate(end), 200));
    } catch (error) {
      return report({ id, errno: errnoOf(error) });
    }
  }

  function send(pid: number, signal: NodeJS.Signals): void {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended already.
    }
  }

  async function kill(id: number, signal: NodeJS.Signals): Promise<void> {
    const { child, attached } = children.get(id) ?? {};
    if (!child?.pid) return;
    if (!attached) return send(-child.pid, signal);
    // A signal for the whole process group, such as a terminal's Ctrl-C, has reached the program already.
    await sleep(30);
    if (performance.now() - (heard.get(signal) ?? Number.NEGATIVE_INFINITY) > 500) child.kill(signal);
    heard.delete(signal);
  }

  async function stop(grace: number): Promise<void> {
    // Only in a process namespace of its own, where 1 is bubblewrap and 2 is this, are all the others the sandbox's.
    const isAlone = process.pid === 2 && fs.readlinkSync("/proc/self") === "2";
    const others = () => (isAlone ? fs.readdirSync("/proc").map(Number) : []).filter((pid) => pid > 2);
    for (const pid of others()) for (const signal of ["SIGTERM", "SIGCONT"] as const) send(pid, signal);
    for (const deadline = performance.now() + grace; others().length > 0 || children.size > 0; await sleep(10)) {
      if (performance.now() > deadline) for (const pid of others()) send(pid, "SIGKILL");
    }
    process.send?.("stopped", () => process.exit());
  }

  process.on("message", (order: Order) => {
    if ("start" in order) start(order);
    else if ("kill" in order) void kill(order.kill, order.signal);
    else void stop(order.grace);
  });
  process.on("disconnect", () => process.exit());
  report("ready");
}

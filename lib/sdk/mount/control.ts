import { once } from "node:events";
import { mkdirSync, renameSync, rmdir, rmSync, symlinkSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { addAbortSignal } from "node:stream";
import { errorFromProblem, InternalError, messageOf, systemCode, TomeError } from "../../core/errors.ts";
import { randomText } from "../../core/names.ts";
import { sleep } from "../../core/time.ts";
import { namesIn } from "./state.ts";

const LONGEST_SOCKET_PATH = 100;
const ATTEMPTS = 8;

/** A brief holder, such as `tome status` on a mount that has ended, answers nobody, and others wait for it. */
const isBrief = (name: string) => name.startsWith("brief-");
const isLasting = (name: string) => !isBrief(name);

/** The sole use of a state folder. The system ends it with the process, so a kill leaves no stale lock. */
export interface Claim<Request> {
  /** Starts answering other processes. Those that asked earlier have been waiting. `signal` aborts if one leaves. */
  serve(answer: (request: Request, signal: AbortSignal) => Promise<unknown>): void;
  release(): void;
}

/** A socket's path has a small limit, so a deep folder is reached through a symlink. */
async function atShortPath<Result>(folder: string, name: string, use: (path: string) => Promise<Result>) {
  if (Buffer.byteLength(join(folder, name)) <= LONGEST_SOCKET_PATH) return use(join(folder, name));
  const link = `/tmp/tome-${randomText(12)}`;
  symlinkSync(folder, link);
  try {
    return await use(join(link, name));
  } finally {
    rmSync(link);
  }
}

/** A connection to the process that holds a folder. The sockets of dead ones are removed. */
async function reachHolder(folder: string, counts = isLasting): Promise<Socket | undefined> {
  for (const name of namesIn(folder).filter((each) => each.endsWith(".sock") && counts(each))) {
    try {
      return await atShortPath(folder, name, async (path) => {
        const socket = connect(path).on("error", () => {});
        await once(socket, "connect");
        return socket;
      });
    } catch (error) {
      if (!["ECONNREFUSED", "ECONNRESET", "ENOENT"].includes(systemCode(error) ?? "")) throw error;
      rmSync(join(folder, name), { force: true });
    }
  }
  return undefined;
}

export async function isClaimed(folder: string, counts = isLasting): Promise<boolean> {
  return (await reachHolder(folder, counts))?.destroy() !== undefined;
}

function firstLine(socket: Socket): Promise<string | undefined> {
  return new Promise((resolve) => {
    createInterface(socket)
      .once("line", resolve)
      .on("error", () => {});
    socket.once("close", () => resolve(undefined));
  });
}

async function listen<Request>(folder: string, name: string): Promise<Claim<Request>> {
  let serve: Claim<Request>["serve"] = () => {};
  const answering = new Promise<Parameters<typeof serve>[0]>((resolve) => {
    serve = resolve;
  });
  const server = createServer(async (socket) => {
    const left = new AbortController();
    const line = await firstLine(socket.on("error", () => {}).on("close", () => left.abort()));
    if (line === undefined) return;
    try {
      socket.end(`${JSON.stringify({ answer: await (await answering)(JSON.parse(line), left.signal) })}\n`);
    } catch (error) {
      const problem = (error instanceof TomeError ? error : new InternalError(messageOf(error))).toProblem();
      socket.end(`${JSON.stringify({ problem })}\n`);
    }
  });
  // Under its final name it is already listening, and so is never taken for a dead one.
  await atShortPath(folder, `${name}~`, (path) => once(server.listen(path).unref(), "listening"));
  renameSync(join(folder, `${name}~`), join(folder, name));
  return {
    serve,
    release() {
      rmSync(join(folder, name), { force: true });
      server.close();
      // Only an empty folder goes, so one that another process has just claimed stays.
      rmdir(folder, () => {});
      serve(() => Promise.reject(new Error("It ended before it could answer.")));
    },
  };
}

/** Undefined if a live process holds the folder. */
export async function claimFolder<Request>(
  folder: string,
  { brief = false } = {},
): Promise<Claim<Request> | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    while (await isClaimed(folder, isBrief)) await sleep(50);
    if (await isClaimed(folder)) break;
    const name = `${brief ? "brief-" : ""}${randomText(8)}.sock`;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const claim = await listen<Request>(folder, name).catch((error) => {
      // The last holder may have removed the folder just now.
      if (attempt === ATTEMPTS - 1) throw error;
    });
    if (!claim) continue;
    // Each announces itself before it looks, so of two that start together at least one sees the other.
    if (!(await isClaimed(folder, (other) => other !== name))) return claim;
    claim.release();
    await sleep(Math.random() * 50);
  }
  return undefined;
}

/** Asks the process that holds a folder. Undefined if there is none, or if it died before it answered. */
export async function askHolder<Answer>(
  folder: string,
  request: unknown,
  signal?: AbortSignal,
): Promise<{ answer: Answer } | undefined> {
  const socket = await reachHolder(folder);
  if (!socket) return undefined;
  if (signal) addAbortSignal(signal, socket);
  socket.write(`${JSON.stringify(request)}\n`);
  const line = await firstLine(socket);
  socket.destroy();
  signal?.throwIfAborted();
  if (line === undefined) return undefined;
  const { problem, answer } = JSON.parse(line);
  if (problem) throw errorFromProblem(problem);
  return { answer };
}

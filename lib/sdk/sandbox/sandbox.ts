import { SandboxNotFoundError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { checkName, newId } from "../../core/names.ts";
import { askHolder, isClaimed } from "../mount/control.ts";
import type { MountCommitResult, MountReloadResult } from "../mount/results.ts";
import type { MountOptions } from "../mount/volume-mount.ts";
import type { Abortable, ServerOptions } from "../options.ts";
import type { ExecOptions, ExecResult } from "./exec.ts";
import { SandboxHost, type SandboxRequest } from "./host.ts";
import { sandboxFolderOf } from "./inside.ts";
import type { Mount } from "./mount.ts";

export interface SandboxOptions extends ServerOptions, Pick<MountOptions, "signal" | "onProgress" | "onWarning"> {
  /** Unique among this user's running sandboxes on this machine. By default a random one. */
  name?: string | undefined;
  /** Stops a running sandbox of that name first. */
  replace?: boolean | undefined;
  /** By absolute path inside the sandbox. */
  mounts?: Record<string, Mount> | undefined;
}

type Ask = (request: SandboxRequest, signal?: AbortSignal) => Promise<unknown>;

const notRunning = (name: string) => new SandboxNotFoundError(`No sandbox named ${quoted(name)} is running.`);

/** A view of this machine with mounts at chosen paths, to run programs in. It is not a security boundary. */
export class Sandbox implements AsyncDisposable {
  readonly name: string;
  readonly #ask: Ask;

  private constructor(name: string, ask: Ask) {
    this.name = name;
    this.#ask = ask;
  }

  /** It runs until `stop()`, and never outlives this process. */
  static async create({ name = newId("sb"), mounts = {}, ...options }: SandboxOptions = {}): Promise<Sandbox> {
    const { host } = await SandboxHost.start({ ...options, name, mounts: Object.entries(mounts) });
    return new Sandbox(name, (request, signal) => host.answer(request, signal));
  }

  /** A running sandbox, whichever process created it. */
  static async get(name: string): Promise<Sandbox> {
    checkName("sandbox", name);
    const folder = sandboxFolderOf(name);
    if (!(await isClaimed(folder))) throw notRunning(name);
    return new Sandbox(name, async (request, signal) => {
      const reply = await askHolder(folder, request, signal);
      if (reply || request === "stop") return reply?.answer ?? {};
      throw notRunning(name);
    });
  }

  /** Runs a program to its end. An exit status other than 0 is a result like any other. */
  exec(command: string, args: string[] = [], { signal, ...options }: ExecOptions = {}): Promise<ExecResult> {
    return this.#ask({ command, args, options }, signal) as Promise<ExecResult>;
  }

  /** Commits each volume that is not read-only. The results are by path in the sandbox. */
  commit({ signal }: Abortable = {}): Promise<Record<string, MountCommitResult>> {
    return this.#ask("commit", signal) as Promise<Record<string, MountCommitResult>>;
  }

  /** Reloads each volume. The results are by path in the sandbox. */
  reload({ signal }: Abortable = {}): Promise<Record<string, MountReloadResult>> {
    return this.#ask("reload", signal) as Promise<Record<string, MountReloadResult>>;
  }

  /** Ends its programs with SIGTERM, and with SIGKILL ten seconds later, then makes the final commits. */
  stop(): Promise<Record<string, MountCommitResult>> {
    return this.#ask("stop") as Promise<Record<string, MountCommitResult>>;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
  }
}

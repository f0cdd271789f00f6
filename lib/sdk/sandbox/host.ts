import { rmSync } from "node:fs";
import { join } from "node:path";
import { messageOf, SandboxAlreadyExistsError, TomeError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { checkName } from "../../core/names.ts";
import { askHolder, type Claim, claimFolder } from "../mount/control.ts";
import type { MountCommitResult } from "../mount/results.ts";
import { namesIn } from "../mount/state.ts";
import type { MountOptions } from "../mount/volume-mount.ts";
import type { ServerOptions } from "../options.ts";
import { type Arranged, arrangeMount, checkMounts } from "./arrange.ts";
import { guestEnvironment } from "./environment.ts";
import type { ExecOptions } from "./exec.ts";
import { Guest } from "./guest.ts";
import { announceVolumeMounts, sandboxFolderOf } from "./inside.ts";
import { layoutArguments } from "./layout.ts";
import type { Mount } from "./mount.ts";
import { findTool } from "./tools.ts";

export type SandboxRequest = "stop" | "commit" | "reload" | { command: string; args: string[]; options: ExecOptions };

export interface HostOptions extends ServerOptions, Pick<MountOptions, "signal" | "onProgress" | "onWarning"> {
  name: string;
  replace?: boolean | undefined;
  mounts: [guest: string, Mount][];
  /** The script that `tome` runs inside. */
  cli?: string | undefined;
  /** Lets `guest.exec` give a program this process's standard streams. */
  attachable?: boolean | undefined;
}

async function claimName({ name, replace }: HostOptions): Promise<Claim<SandboxRequest>> {
  const folder = sandboxFolderOf(name);
  // Its owner hears of a final commit that fails, and the files stay for the next sandbox on that volume.
  if (replace) await askHolder(folder, "stop").catch(() => {});
  const claim = await claimFolder<SandboxRequest>(folder);
  if (claim) return claim;
  const hint = "Choose another name, or use replace (--replace) to stop that one first.";
  throw new SandboxAlreadyExistsError(`A sandbox named ${quoted(name)} is running.`, { hint });
}

/** The side of a sandbox that its creator keeps: the mounts, the name, and the guest. */
export class SandboxHost {
  readonly #folder: string;
  readonly #claim: Claim<SandboxRequest>;
  readonly #arranged: Arranged[] = [];
  #guest: Guest | undefined;
  #stopping: Promise<Record<string, MountCommitResult>> | undefined;

  private constructor(name: string, claim: Claim<SandboxRequest>) {
    this.#folder = sandboxFolderOf(name);
    this.#claim = claim;
  }

  static async start(options: HostOptions): Promise<{ host: SandboxHost; guest: Guest }> {
    const { name, cli, attachable = false } = options;
    checkName("sandbox", name);
    const mounts = checkMounts(options.mounts);
    const bwrap = findTool("bwrap");
    const host = new SandboxHost(name, await claimName(options));
    const folder = host.#folder;
    try {
      // Volumes last, so that a mistyped path is not found out after a long download.
      const ordered = [...mounts].sort(([, a], [, b]) => Number(a.kind === "named") - Number(b.kind === "named"));
      for (const [guest, mount] of ordered) host.#arranged.push(await arrangeMount(guest, mount, folder, options));
      const volumeMounts = host.#volumeMounts().map(([guest, { path }]) => ({ guest, host: path }));
      announceVolumeMounts(folder, volumeMounts);
      const env = guestEnvironment(name, folder, cli);
      const guest = await Guest.start({ bwrap, layout: layoutArguments(host.#arranged), folder, env, attachable });
      host.#guest = guest;
      host.#claim.serve((request, signal) => host.answer(request, signal));
      return { host, guest };
    } catch (error) {
      await host.stop().catch(() => {});
      throw error;
    }
  }

  async answer(request: SandboxRequest, signal?: AbortSignal): Promise<unknown> {
    if (request === "stop") return this.stop();
    if (typeof request !== "string")
      return this.#guest?.exec(request.command, request.args, { ...request.options, signal });
    const results: Record<string, unknown> = {};
    for (const [guest, mount, readOnly] of this.#volumeMounts()) {
      if (request === "reload" || !readOnly) results[guest] = await mount[request]({ signal });
    }
    return results;
  }

  /** Ends every process, and only then makes the final commits, which it answers with by guest path. */
  stop(): Promise<Record<string, MountCommitResult>> {
    this.#stopping ??= this.#stop().finally(() => {
      for (const name of namesIn(this.#folder)) {
        // A disk's folder removes itself, once nothing is mounted in it.
        if (!/^disk-|\.sock~?$/.test(name)) rmSync(join(this.#folder, name), { recursive: true, force: true });
      }
      this.#claim.release();
    });
    return this.#stopping;
  }

  async #stop(): Promise<Record<string, MountCommitResult>> {
    await this.#guest?.stop();
    const results: Record<string, MountCommitResult> = {};
    const outcomes = await Promise.allSettled(
      this.#arranged.map(async ({ guest, volumeMount, closeDisk }) => {
        await closeDisk?.();
        const result = await volumeMount?.close();
        if (result) results[guest] = result;
      }),
    );
    const [first, ...more] = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason] : []));
    if (first instanceof TomeError && more.length > 0) first.message = [first, ...more].map(messageOf).join("\n");
    if (first) throw first;
    return results;
  }

  #volumeMounts() {
    return this.#arranged.flatMap(({ guest, volumeMount, readOnly }) =>
      volumeMount ? [[guest, volumeMount, readOnly] as const] : [],
    );
  }
}

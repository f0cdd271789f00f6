import { messageOf, TomeError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import type { SkippedPath } from "../transfer/progress.ts";
import type { MountCommitResult, MountWarning } from "./results.ts";

export function leftOut({ path, code, detail }: SkippedPath): MountWarning {
  return { path, code, detail: `${quoted(path)} was left out: ${detail}` };
}

export function conflictAt(path: string, commit: number): MountWarning {
  const detail = `${quoted(path)} replaced another writer's version, which is in history at commit ${commit - 1}.`;
  return { path, code: "Conflict", detail };
}

/** Tells a mount's owner what happened in the background. Trouble that lasts is told once. */
export class Warnings {
  /** Why the last commit failed. */
  failure: MountWarning | undefined;
  readonly #tell: (warning: MountWarning) => void;
  readonly #told = new Set<string>();

  constructor(tell: (warning: MountWarning) => void) {
    this.#tell = tell;
  }

  get isVolumeGone(): boolean {
    return this.failure?.code === "VolumeNotFound";
  }

  ofFailure(error: unknown): void {
    const code = error instanceof TomeError ? error.code : "Internal";
    const isNew = this.failure?.code !== code;
    this.failure = { code, detail: messageOf(error) };
    const outlook = this.isVolumeGone ? "The local files stay." : "Changes stay local, and commits retry.";
    if (isNew) this.#tell({ code, detail: `${messageOf(error)} ${outlook}` });
  }

  clearFailure(): void {
    if (!this.isVolumeGone) this.failure = undefined;
  }

  ofSkipped({ skipped }: { skipped: SkippedPath[] }): void {
    for (const each of skipped) this.#tellOnce(leftOut(each));
  }

  ofCommit(result: MountCommitResult): void {
    this.ofSkipped(result);
    for (const path of result.conflicts) this.#tellOnce(conflictAt(path, result.commit));
  }

  #tellOnce(warning: MountWarning): void {
    const key = `${warning.code} ${warning.path}`;
    if (this.#told.has(key)) return;
    this.#told.add(key);
    this.#tell(warning);
  }
}

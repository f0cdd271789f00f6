import { shellQuote } from "../../core/commands.ts";
import {
  errorFromProblem,
  hasCode,
  InternalError,
  InvalidArgumentError,
  messageOf,
  ReadOnlyError,
  TomeError,
} from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import type { Abortable } from "../options.ts";
import type { TransferOptions } from "../transfer/progress.ts";
import { type CommitOptions, Committer } from "./committer.ts";
import type { Claim } from "./control.ts";
import type { MountDirectory } from "./directory.ts";
import type { MountLease } from "./lease.ts";
import { reload } from "./reload.ts";
import type { Remote } from "./remote.ts";
import type { MountCommitResult, MountReloadResult, MountStatus, MountWarning } from "./results.ts";
import { statusOf } from "./status.ts";
import { Turns } from "./turns.ts";
import { Warnings } from "./warnings.ts";

export type MountRequest = "commit" | "reload" | "status";

export interface MountOptions extends TransferOptions {
  readOnly?: boolean | undefined;
  /** The directory of the volume to show; its root by default. */
  subPath?: string | undefined;
  /** Commit every few seconds. On by default. */
  backgroundCommits?: boolean | undefined;
  /** Hears what no call can report. By default these are process warnings. */
  onWarning?: ((warning: MountWarning) => void) | undefined;
}

/** @internal */
export interface MountParts {
  directory: MountDirectory;
  remote: Remote;
  lease: MountLease;
  claim: Claim<MountRequest>;
  disposable: boolean;
}

const unclosed = new Set<VolumeMount>();

/** A program that runs out of work without closing its mounts still commits them. */
function closeAll(): void {
  for (const mount of unclosed) {
    mount.close().catch((error) => {
      process.emitWarning(messageOf(error));
      process.exitCode ||= 1;
    });
  }
}

/** A local directory that shows a volume as of one commit, plus local changes. */
export class VolumeMount implements AsyncDisposable {
  /** The directory's real, absolute path. */
  readonly path: string;
  readonly #parts: MountParts;
  readonly #committer: Committer;
  readonly #turns = new Turns();
  /** A status waits for a reload, but neither waits for a commit nor disturbs one. */
  readonly #looks = new Turns();
  readonly #warnings: Warnings;
  #closing: Promise<MountCommitResult | undefined> | undefined;

  /** @internal */
  constructor(parts: MountParts, { onWarning }: MountOptions) {
    this.path = parts.directory.path;
    this.#parts = parts;
    this.#committer = new Committer(parts.directory, parts.remote);
    this.#warnings = new Warnings(onWarning ?? (({ detail }) => process.emitWarning(`${this.path}: ${detail}`)));
  }

  /** @internal */
  async start(options: MountOptions & { asItIs?: boolean | undefined }): Promise<void> {
    const { directory, remote, lease, claim } = this.#parts;
    const { signal, onProgress, backgroundCommits = true } = options;
    await lease.take((error) => hasCode(error, "VolumeNotFound") && this.#fail(error), signal);
    if (!options.asItIs) {
      this.#warnings.ofSkipped(await reload(directory, remote, { signal, onProgress, aroundOpenFiles: true }));
      await lease.renew();
    }
    claim.serve((request, signal) => this[request]({ signal }));
    if (unclosed.add(this).size === 1) process.on("beforeExit", closeAll);
    if (!backgroundCommits || directory.header.readOnly) return;
    this.#turns.repeat(
      async (signal) => {
        this.#warnings.ofCommit(await this.#commit({ background: true, signal }));
        return this.#committer.rest;
      },
      (error) => this.#fail(error),
    );
  }

  /** Makes the local changes visible to others. It works with files open, and does not reload. */
  async commit({ signal, onProgress }: TransferOptions = {}): Promise<MountCommitResult> {
    this.#checkOpen();
    if (this.#parts.directory.header.readOnly) throw new ReadOnlyError(`The mount ${quoted(this.path)} is read-only.`);
    return this.#turns.takeAtOnce(async () => {
      const result = await this.#commit({ signal, onProgress });
      return result.unchanged ? { ...result, commit: (await this.#parts.remote.api.info({ signal })).head } : result;
    });
  }

  /** Brings in others' commits and keeps local changes. It fails with `VolumeBusy` while a file here is open. */
  async reload({ signal, onProgress }: TransferOptions = {}): Promise<MountReloadResult> {
    this.#checkOpen();
    const { directory, remote, lease } = this.#parts;
    const result = await this.#turns.take(() =>
      this.#looks.take(() => reload(directory, remote, { signal, onProgress })),
    );
    await lease.renew();
    return result;
  }

  /** What is not committed. */
  async status({ signal }: Abortable = {}): Promise<MountStatus> {
    this.#checkOpen();
    const error = this.#warnings.failure?.detail ?? null;
    return this.#looks.take(() => statusOf(this.#parts.directory, { live: true, error }, signal));
  }

  /** Commits, unless the mount is read-only, and ends the lease. The files stay, also if the commit fails. */
  close(): Promise<MountCommitResult | undefined> {
    this.#turns.stopRepeating();
    this.#closing ??= this.#turns.take(async () => {
      const { directory, disposable } = this.#parts;
      await this.#looks.take(async () => {});
      try {
        const result = directory.header.readOnly ? undefined : await this.#finalCommit();
        // The files of a named volume that was deleted under the mount may be the last copy.
        const isOrphan = this.#warnings.isVolumeGone && directory.header.volume.name !== null;
        if (disposable && !isOrphan && !result?.skipped.length) directory.discard();
        return result;
      } finally {
        await this.release();
      }
    });
    return this.#closing;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  /** @internal Ends the mount without a commit. */
  async release(): Promise<void> {
    const { directory, lease, claim } = this.#parts;
    this.#closing ??= Promise.resolve(undefined);
    if (unclosed.delete(this) && unclosed.size === 0) process.off("beforeExit", closeAll);
    this.#committer.close();
    try {
      await lease.drop();
      directory.restoreModes();
    } finally {
      directory.close();
      claim.release();
    }
  }

  async #commit(options: CommitOptions): Promise<MountCommitResult> {
    const result = await this.#committer.commit(options);
    this.#warnings.clearFailure();
    return result;
  }

  async #finalCommit(): Promise<MountCommitResult> {
    const result = await this.#commit({ final: true }).catch((error) => {
      throw finalCommitFailed(error, this.path);
    });
    this.#warnings.ofCommit(result);
    return result;
  }

  #checkOpen(): void {
    if (this.#closing) throw new InvalidArgumentError(`The mount ${quoted(this.path)} is closed.`);
  }

  #fail(error: unknown): void {
    if (hasCode(error, "VolumeNotFound")) this.#turns.stopRepeating();
    this.#warnings.ofFailure(error);
  }
}

function finalCommitFailed(error: unknown, path: string): TomeError {
  if (hasCode(error, "PathNotFound") && error.path === path) return error;
  const problem = (error instanceof TomeError ? error : new InternalError(messageOf(error))).toProblem();
  return errorFromProblem({
    ...problem,
    cause: error,
    detail: `The final commit failed, and the files are still in ${quoted(path)}. ${problem.detail}`,
    hint:
      problem.code === "VolumeNotFound"
        ? "`tome put` uploads them to another volume."
        : `When that is mended, run: tome commit ${shellQuote(path)}`,
  });
}

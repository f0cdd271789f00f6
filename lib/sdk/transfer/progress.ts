export interface Progress {
  /** Files that are done. */
  files: number;
  totalFiles: number;
  /** Bytes that are done, whether they had to move or were there already. */
  bytes: number;
  /** It grows while a stream of unknown length is read. */
  totalBytes: number;
  /** Bytes that crossed the network. */
  bytesTransferred: number;
}

export interface TransferOptions {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface TransferResult {
  /** The commit that was made or read. */
  commit: number;
  files: number;
  bytes: number;
  /** Bytes that crossed the network; the other side had the rest. */
  bytesTransferred: number;
}

/** A path that was left as it is. In a mount's results, paths are relative to the mount. */
export interface SkippedPath {
  path: string;
  /** An error's code, such as `IsADirectory`, or the system's, such as `EACCES`. */
  code: string;
  detail: string;
}

/** Counts one transfer's progress. */
export class Tally {
  readonly progress: Progress = { files: 0, totalFiles: 0, bytes: 0, totalBytes: 0, bytesTransferred: 0 };
  readonly #onProgress: TransferOptions["onProgress"];

  constructor(onProgress?: TransferOptions["onProgress"]) {
    this.#onProgress = onProgress;
  }

  add(amounts: Partial<Progress>): void {
    for (const key in amounts) this.progress[key as keyof Progress] += amounts[key as keyof Progress] ?? 0;
    this.#onProgress?.({ ...this.progress });
  }

  /** Counts one request: call the result with the bytes it has moved so far, and with 0 if it fails. */
  request(): (moved: number) => void {
    let counted = 0;
    return (moved) => {
      if (moved !== counted) this.add({ bytes: moved - counted, bytesTransferred: moved - counted });
      counted = moved;
    };
  }

  /** For another round through the same files. What has crossed the network stays counted. */
  startOver(): void {
    this.add({ files: -this.progress.files, bytes: -this.progress.bytes });
  }

  result(commit: number): TransferResult {
    const { files, bytes, bytesTransferred } = this.progress;
    return { commit, files, bytes, bytesTransferred };
  }
}

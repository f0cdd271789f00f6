import { randomText } from "../../core/names.ts";
import type { CommitResult } from "../../core/wire/commits.ts";
import type { VolumeInfo } from "../../core/wire/volumes.ts";
import type { Choice, Conflict } from "../conflicts.ts";
import type { VolumeClient } from "../volume-client.ts";
import { type FolderItem, type Item, isIncluded, itemsBelow, rootItem } from "./items.ts";
import { Job, type Step } from "./job.ts";
import { Journal } from "./journal.ts";
import type { Lanes } from "./lanes.ts";
import { Persistence } from "./persistence.ts";
import { Progress } from "./progress.ts";
import { readSelection } from "./read-selection.ts";
import type { RequestSize } from "./request-size.ts";
import type { Selection } from "./selection.ts";

export interface UploadTarget {
  volume: VolumeInfo;
  /** The directory that receives the items. */
  path: string;
}

export type UploadState =
  | { phase: "reading" | Step }
  | { phase: "conflicts"; conflicts: Conflict<Item>[]; again: boolean; answer(choices: Choice[]): void }
  | { phase: "problems"; items: Item[]; answer(): void }
  /** Without a result, there was nothing to write. */
  | { phase: "done"; result: CommitResult | undefined }
  | { phase: "failed"; error: unknown }
  /** `uncertain` if the commit had been sent and its answer had not come. */
  | { phase: "cancelled"; uncertain: boolean };

export interface UploadOptions {
  volume: VolumeClient;
  lanes: Lanes;
  requestSize: RequestSize;
  /** Called when the state, the hold or the trouble changes; not for progress. */
  onChange(upload: Upload): void;
}

/** One drop, from reading its folders to its commit. It starts at once. */
export class Upload {
  readonly id = randomText();
  readonly target: UploadTarget;
  readonly root: FolderItem;
  /** The names that were dropped, which are known before their folders are read. */
  readonly names: string[];
  readonly progress = new Progress();
  /** Counted when the upload is done. */
  leftOut = { skipped: 0, unreadable: 0 };
  readonly #persistence: Persistence;
  readonly #journal: Journal;
  readonly #job: Job;
  readonly #onChange: () => void;
  #state: UploadState = { phase: "reading" };

  constructor(target: UploadTarget, selection: Selection, { onChange, ...options }: UploadOptions) {
    this.target = target;
    this.root = rootItem(target.path);
    this.names = [...new Set(selection.map(topName))];
    this.#onChange = () => onChange(this);
    this.#persistence = new Persistence(this.#onChange);
    this.#journal = new Journal(target.volume.id);
    this.#job = new Job({
      ...options,
      root: this.root,
      progress: this.progress,
      persistence: this.#persistence,
      journal: this.#journal,
      onStep: (phase) => this.#enter({ phase }),
      askAboutConflicts: (conflicts, again) =>
        this.#ask((answer) => ({ phase: "conflicts", conflicts, again, answer })),
      askAboutProblems: (items) => this.#ask<void>((answer) => ({ phase: "problems", items, answer })),
    });
    const signal = this.#persistence.cancelled;
    void this.#run(readSelection(selection, this.root, { signal, onFile: (item) => this.progress.add(item) }));
  }

  get state(): UploadState {
    return this.#state;
  }

  get hold() {
    return this.#persistence.hold;
  }

  get trouble() {
    return this.#persistence.trouble;
  }

  get isOver(): boolean {
    return ["done", "failed", "cancelled"].includes(this.#state.phase);
  }

  get canPause(): boolean {
    return !this.hold && ["reading", "checking", "sending"].includes(this.#state.phase);
  }

  /** A commit on its way cannot be called back, but nobody has to wait for one that gets no answer. */
  get canCancel(): boolean {
    return !this.isOver && (this.#state.phase !== "committing" || Boolean(this.hold ?? this.trouble));
  }

  pause(): void {
    if (this.canPause) this.#persistence.pause();
  }

  resume(): void {
    this.#persistence.resume();
  }

  cancel(): void {
    if (!this.canCancel) return;
    this.#enter({ phase: "cancelled", uncertain: this.#state.phase === "committing" });
    this.#persistence.cancel();
  }

  /** Goes on after a failure, without sending again what the server has. */
  retry(): void {
    if (this.#state.phase !== "failed") return;
    this.#enter({ phase: "checking" });
    void this.#run();
  }

  async #run(reading?: Promise<void>): Promise<void> {
    try {
      await reading;
      const result = await this.#job.run();
      const omitted = itemsBelow(this.root).filter((item) => !isIncluded(item));
      const skipped = omitted.filter((item) => item.skipped).length;
      this.leftOut = { skipped, unreadable: omitted.length - skipped };
      // A pause that came with the last block's answer has nothing left to hold.
      this.resume();
      this.#enter({ phase: "done", result });
      await this.#journal.forget();
    } catch (error) {
      this.resume();
      this.#enter({ phase: "failed", error });
    }
  }

  #ask<Answer>(question: (answer: (value: Answer) => void) => UploadState): Promise<Answer> {
    const { cancelled } = this.#persistence;
    return new Promise((resolve, reject) => {
      cancelled.throwIfAborted();
      cancelled.addEventListener("abort", () => reject(cancelled.reason));
      this.#enter(question(resolve));
    });
  }

  #enter(state: UploadState): void {
    if (this.#state.phase === "cancelled" && !(state.phase === "done" && state.result)) return;
    this.#state = state;
    this.#onChange();
  }
}

function topName(chosen: Selection[number]): string {
  return (chosen instanceof File && chosen.webkitRelativePath?.split("/")[0]) || chosen.name;
}

import { hasCode } from "../../core/errors.ts";
import type { CommitResult } from "../../core/wire/commits.ts";
import type { Choice, Conflict, Lookup } from "../conflicts.ts";
import { Staging } from "../staging.ts";
import type { VolumeClient } from "../volume-client.ts";
import { gapsOf } from "./backlog.ts";
import { findConflicts, resolveConflicts } from "./conflicts.ts";
import { type FileItem, type FolderItem, type Item, includedFiles, itemsBelow } from "./items.ts";
import type { Journal } from "./journal.ts";
import { growthOf, operationsOf } from "./operations.ts";
import { adoptPieces, heldPieces } from "./resume.ts";
import { type SenderOptions, sendSpans } from "./sender.ts";

export type Step = "checking" | "sending" | "committing";

export interface JobOptions extends Omit<SenderOptions, "probe" | "onStored"> {
  volume: VolumeClient;
  root: FolderItem;
  journal: Journal;
  onStep(step: Step): void;
  /** `again` when the volume changed while the bytes were being sent. */
  askAboutConflicts(conflicts: Conflict<Item>[], again: boolean): Promise<Choice[]>;
  /** Resolves if the rest should be published. */
  askAboutProblems(items: Item[]): Promise<void>;
}

// Commits refused in a row without a new question for the person.
const SILENT_ROUNDS = 3;
const KEY_LENGTH = 255;

/** The steps from a tree of local items to one commit. After a failure, `run` goes on from what has been sent. */
export class Job {
  readonly #options: JobOptions;
  #staging: Staging | undefined;
  #resumed = false;
  #acceptedProblems = 0;

  constructor(options: JobOptions) {
    this.#options = options;
  }

  /** Undefined when everything was skipped. */
  async run(): Promise<CommitResult | undefined> {
    try {
      for (let round = 0, silent = 0; ; round++) {
        silent = (await this.#settleConflicts(round > 0)) ? 0 : silent + 1;
        await this.#send();
        await this.#settleProblems();
        try {
          return await this.#commit();
        } catch (error) {
          if (!isOutdated(error) || silent >= SILENT_ROUNDS) throw error;
        }
      }
    } finally {
      await this.#staging?.close();
    }
  }

  async #settleConflicts(again: boolean): Promise<boolean> {
    const { root, volume, persistence, onStep, askAboutConflicts } = this.#options;
    const lookup: Lookup = async (paths) =>
      (await persistence.run((signal) => volume.lookup({ paths }, { signal, retries: 0 }))).items;
    onStep("checking");
    const conflicts = await findConflicts(root, lookup);
    if (conflicts.length === 0) return false;
    const choices = await askAboutConflicts(conflicts, again);
    onStep("checking");
    await resolveConflicts(conflicts, choices, lookup);
    return true;
  }

  async #send(): Promise<void> {
    const { root, progress, journal, onStep } = this.#options;
    const files = includedFiles(root);
    progress.reset(files);
    await this.#reserve(files);
    if (!this.#resumed) await this.#resume(files);
    onStep("sending");
    await sendSpans(files.flatMap(gapsOf), { ...this.#sending(), onStored: (pieces) => journal.record(pieces) });
  }

  /** A new staging each round: a refused commit leaves its operations in the old one. */
  async #reserve(files: FileItem[]): Promise<void> {
    const { root, volume, persistence } = this.#options;
    // The same drop has the same key after a reload, and so is not refused for the quota that it holds itself.
    const key = `upload ${root.children[0]?.origin.slice(-KEY_LENGTH / 2)}`.toWellFormed();
    const request = { key, reserveBytes: growthOf(files) };
    await this.#staging?.close();
    this.#staging = await persistence.run(() =>
      Staging.open(volume, request, { signal: persistence.cancelled, retries: 0 }),
    );
  }

  async #resume(files: FileItem[]): Promise<void> {
    const { root, journal, progress } = this.#options;
    const recalled = await journal.recall(files.filter(({ pieces }) => pieces.length === 0));
    if (recalled.size > 0) {
      await adoptPieces(recalled, {
        missingBlocks: (hashes) => this.#missingBlocks(hashes),
        send: (spans) => sendSpans(spans, this.#sending()),
      });
      journal.record([...recalled.keys()].flatMap((item) => item.pieces.map((piece) => [item, piece] as const)));
      progress.reset(includedFiles(root));
    }
    this.#resumed = true;
  }

  async #settleProblems(): Promise<void> {
    const { root, askAboutProblems } = this.#options;
    const items = itemsBelow(root).filter(({ problem, skipped }) => problem !== undefined && !skipped);
    if (items.length === this.#acceptedProblems) return;
    await askAboutProblems(items);
    this.#acceptedProblems = items.length;
  }

  async #commit(): Promise<CommitResult | undefined> {
    const { root, persistence, onStep } = this.#options;
    const staging = this.#staging as Staging;
    const operations = operationsOf(root);
    if (operations.length === 0) return undefined;
    onStep("committing");
    let added = 0;
    try {
      return await persistence.run(async () => {
        for (const operation of operations.slice(added)) {
          await staging.add(operation);
          added++;
        }
        return staging.publish();
      });
    } catch (error) {
      if (hasCode(error, "BlocksMissing")) await this.#forgetMissing();
      throw error;
    }
  }

  async #forgetMissing(): Promise<void> {
    const pieces = new Map(includedFiles(this.#options.root).map((item) => [item, item.pieces]));
    for (const [item, held] of await heldPieces(pieces, (hashes) => this.#missingBlocks(hashes))) item.pieces = held;
  }

  #missingBlocks(hashes: string[]): Promise<string[]> {
    const { volume, persistence } = this.#options;
    return persistence.run((signal) => volume.missingBlocks(hashes, { signal, retries: 0 }));
  }

  #sending(): SenderOptions {
    const { volume, persistence } = this.#options;
    const probe = async () => void (await volume.missingBlocks([], { signal: persistence.cancelled, retries: 0 }));
    return { ...this.#options, probe };
  }
}

/** Whether a commit was refused because the volume changed, or the staging lapsed, since they were checked. */
function isOutdated(error: unknown): boolean {
  return hasCode(
    error,
    "PathAlreadyExists",
    "PreconditionFailed",
    "PathNotFound",
    "IsADirectory",
    "NotADirectory",
    "BlocksMissing",
    "NotFound",
  );
}

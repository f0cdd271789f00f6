import type { Action } from "../../core/wire/history.ts";

const ACTIONS_KEPT = 20;

/** What a commit did, for its answer and its line in the history. */
export class Journal {
  readonly actions: Action[] = [];
  readonly replaced = new Set<string>();
  /** The lists of blocks that it began or added to. */
  readonly lists = new Set<number>();
  actionCount = 0;
  copiedEntries = 0;

  record(action: Action, { replaced = false } = {}): void {
    if (this.actionCount++ < ACTIONS_KEPT) this.actions.push(action);
    if (replaced) this.replaced.add(action.path);
  }

  /** Adds what was done for the same commit in an earlier write. */
  absorb({ actions, actionCount, replaced }: Journal): void {
    this.actions.push(...actions.slice(0, ACTIONS_KEPT - this.actions.length));
    this.actionCount += actionCount;
    for (const path of replaced) this.replaced.add(path);
  }
}

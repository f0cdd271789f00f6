import { hasCode } from "../../core/errors.ts";
import type { Engine } from "../engine.ts";
import type { View } from "../tree/view.ts";
import { reloadVolume, type Volume } from "../volumes/volume.ts";
import { checkRetained } from "./retention.ts";

export function viewAt({ db }: Engine, volume: Volume, at = volume.head): View {
  checkRetained(volume, at);
  return { volume, at, dialect: db.dialect, read: db.read, scan: db.scan };
}

/** Rows go only after their commit has expired, so what was read is whole if the commit is retained afterwards. */
export async function confirmRetained(view: View): Promise<void> {
  checkRetained(await reloadVolume(view.read, view.volume), view.at);
}

/** Runs `read` on one commit, the head by default, and never lets half-collected rows pass for an answer. */
export async function readSnapshot<Result>(
  engine: Engine,
  volume: Volume,
  at: number | undefined,
  read: (view: View) => Promise<Result>,
): Promise<Result> {
  const view = viewAt(engine, volume, at);
  const release = engine.pins.hold(volume, view.at);
  try {
    return await read(view).finally(() => confirmRetained(view));
  } catch (error) {
    if (at !== undefined || !hasCode(error, "CommitExpired")) throw error;
    const current = await reloadVolume(view.read, volume);
    if (current.oldestCommit <= view.at) throw error;
    return await readSnapshot(engine, current, at, read);
  } finally {
    release();
  }
}

import type { CommitResult } from "../../core/wire/commits.ts";
import { indexPack } from "../content/block-index.ts";
import type { NewPack } from "../content/pack-writer.ts";
import type { Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { findReceipt, hasAnyReceipt } from "../receipts.ts";
import { type Volume, writeVolume } from "../volumes/volume.ts";
import { isRefusal } from "./guards.ts";
import { makeCommits, type Proposal } from "./seal.ts";

function announceNewest(engine: Engine, volume: Volume, results: CommitResult[]): void {
  const newest = results.findLast(({ unchanged }) => !unchanged);
  if (newest) announce(engine, "commit", { ...volume, head: newest.commit });
}

/** One commit in a write of its own. `pack` is indexed in the same write, for the operations to use. */
export async function publish(
  engine: Engine,
  volume: Volume,
  proposal: Proposal,
  pack?: NewPack,
): Promise<CommitResult> {
  const results = await writeVolume(engine, volume, async (tx, current) => {
    if (pack) await indexPack(engine, tx, current, pack);
    const earlier = await findReceipt<CommitResult>(tx, proposal.actor);
    return earlier ? [earlier] : makeCommits(engine, tx, current, [proposal]);
  });
  announceNewest(engine, volume, results);
  return results[0] as CommitResult;
}

class NotTogether extends Error {}

/** Several commits in one write. If any of them is refused or is a retry, nothing is done and there is no answer. */
export async function publishTogether(
  engine: Engine,
  volume: Volume,
  proposals: Proposal[],
  pack?: NewPack,
): Promise<CommitResult[] | undefined> {
  try {
    const results = await writeVolume(engine, volume, async (tx, current) => {
      if (
        await hasAnyReceipt(
          engine,
          tx,
          proposals.map(({ actor }) => actor),
        )
      )
        throw new NotTogether();
      if (pack) await indexPack(engine, tx, current, pack);
      return makeCommits(engine, tx, current, proposals).catch((error) => {
        throw isRefusal(error) ? new NotTogether() : error;
      });
    });
    announceNewest(engine, volume, results);
    return results;
  } catch (error) {
    if (error instanceof NotTogether) return undefined;
    throw error;
  }
}

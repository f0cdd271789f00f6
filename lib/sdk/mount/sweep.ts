import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { DAY } from "../../core/time.ts";
import { removeDraft } from "../transfer/drafts.ts";
import { claimFolder } from "./control.ts";
import { eraseLedger, readHeader } from "./ledger.ts";
import { namesIn, statePath } from "./state.ts";

/** A missing directory may only be moved away, or on a disk that is unplugged. */
const LEDGER_KEPT = 90 * DAY;

async function sweepFolder(folder: string): Promise<void> {
  const header = readHeader(folder);
  if (!header || existsSync(header.path)) return;
  const drafts = join(folder, "drafts");
  const isOld = Date.now() - statSync(folder).mtimeMs > LEDGER_KEPT;
  const claim = isOld || existsSync(drafts) ? await claimFolder(folder, { brief: true }) : undefined;
  if (!claim) return;
  try {
    removeDraft(drafts);
    if (isOld) eraseLedger(folder);
  } finally {
    claim.release();
  }
}

/** Frees what is kept for mounts whose directories are gone, such as most of a download that was given up. */
export async function sweepState(): Promise<void> {
  // Another mount's leftovers must never keep this one from starting.
  for (const name of namesIn(statePath("mounts"))) await sweepFolder(statePath("mounts", name)).catch(() => {});
}

import type { CommitRequest, CommitResult } from "../../core/wire/commits.ts";
import type { Actor, Engine } from "../engine.ts";
import { findReceipt } from "../receipts.ts";
import type { Volume } from "../volumes/volume.ts";
import { publish } from "./publish.ts";
import { isSmall, queueCommit } from "./queue.ts";
import { ScaffoldLost, withScaffold } from "./scaffold/build.ts";

/** One atomic, durable change. Small ones share the work with others, and large ones do most of it outside the lock. */
export async function commit(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  request: CommitRequest,
): Promise<CommitResult> {
  if (isSmall(request)) return queueCommit(engine, volume, { actor, request });
  const { staging } = request;
  if (!staging || staging.pages < engine.settings.scaffoldPages) return publish(engine, volume, { actor, request });
  try {
    return await withScaffold(engine, actor, volume, { ...request, staging }, (scaffold) =>
      publish(engine, volume, { actor, request, scaffold }),
    );
  } catch (error) {
    if (error instanceof ScaffoldLost) return publish(engine, volume, { actor, request });
    // The first try of this same request may have ended the staging meanwhile.
    return (await findReceipt<CommitResult>(engine.db.read, actor)) ?? Promise.reject(error);
  }
}

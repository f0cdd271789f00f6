import type { Services } from "../api/services.ts";
import { tidyAccess } from "../auth/tidy.ts";
import { HOUR, MINUTE, SECOND, sleep } from "../core/time.ts";
import { collectGarbage, finishInterrupted } from "../engine/collection/collect.ts";
import { deleteLapsedVolumes } from "../engine/volumes/delete.ts";
import { LEASE_MILLISECONDS } from "../engine/volumes/leases.ts";

interface Job {
  name: string;
  /** The wait before the first run. */
  first: number;
  /** The wait between runs; a job without one runs once. */
  every?: number;
  run(): Promise<unknown>;
}

/** Starts the background jobs, and resolves when they have ended after `closing`. */
export async function runJobs({ engine, auth, log, closing }: Services): Promise<void> {
  const collect = async (quick: boolean) => {
    const report = await collectGarbage(engine, { quick, signal: closing });
    if (report.bytesFreed > 0 || report.commitsExpired > 0) log.info(report, "collected");
  };
  // After a restart, whoever holds a lease gets the time to renew it before anything is taken away.
  const jobs: Job[] = [
    { name: "finishing deletions", first: 0, run: () => finishInterrupted(engine) },
    {
      name: "ephemeral volumes",
      first: LEASE_MILLISECONDS,
      every: 15 * SECOND,
      run: () => deleteLapsedVolumes(engine),
    },
    { name: "expired sign-ins", first: MINUTE, every: HOUR, run: () => tidyAccess(auth) },
    { name: "collection", first: 5 * MINUTE, every: 10 * MINUTE, run: () => collect(true) },
    { name: "full collection", first: HOUR, every: 24 * HOUR, run: () => collect(false) },
  ];

  const repeat = async ({ name, first, every, run }: Job) => {
    for (let wait: number | undefined = first; wait !== undefined; wait = every) {
      if (wait > 0) await sleep(wait, closing).catch(() => {});
      if (closing.aborted) return;
      await run().catch((error) => {
        if (!closing.aborted) log.error({ err: error, job: name }, "background job failed");
      });
    }
  };
  await Promise.all(jobs.map(repeat));
}

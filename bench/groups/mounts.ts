import { strictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNumber } from "../../lib/core/format.ts";
import { KiB } from "../../lib/core/limits.ts";
import { SECOND } from "../../lib/core/time.ts";
import { Client } from "../../lib/sdk/client.ts";
import { Volume } from "../../lib/sdk/volume.ts";
import { type Bench, newVolume } from "../support/bench.ts";
import { randomTree, spreadPaths } from "../support/inputs.ts";
import { median, settle } from "../support/measure.ts";

type Timer = <Result>(work: string, call: () => Promise<Result>) => Promise<Result>;

/** One writer fills a volume and changes a file, and one reader follows. */
async function shareFiles({ server }: Bench, folder: string, count: number, timed: Timer): Promise<void> {
  const volume = Volume.fromId((await newVolume(server)).id, { client: new Client(server) });
  const mount = (name: string) => volume.mount(join(folder, name), { backgroundCommits: false });
  const paths = spreadPaths(count, 100);
  const writer = await mount("writer");
  randomTree(writer.path, paths, 4 * KiB);
  const { bytesTransferred } = await timed("`commit` all", () => writer.commit());
  strictEqual(bytesTransferred, count * 4 * KiB);

  await (await timed("`mount`", () => mount("reader"))).close();
  const reader = await timed("`mount` again", () => mount("reader"));
  writeFileSync(join(writer.path, paths[0] ?? ""), "changed");
  strictEqual((await timed("`commit` one change", () => writer.commit())).written, 1);
  strictEqual((await timed("`reload` one change", () => reader.reload())).written, 1);
  await Promise.all([writer.close(), reader.close()]);
}

export async function mounts(bench: Bench): Promise<void> {
  process.env.TOME_STATE = join(bench.folder, "state");
  for (const count of [10_000, 100_000]) {
    const samples = new Map<string, number[]>();
    const timed: Timer = async (work, call) => {
      settle();
      const start = performance.now();
      const result = await call();
      samples.set(work, [...(samples.get(work) ?? []), (performance.now() - start) / SECOND]);
      return result;
    };
    for (let run = 0; run < bench.runs; run++)
      await shareFiles(bench, join(bench.folder, `${count}-${run}`), count, timed);
    for (const [work, times] of samples) {
      bench.report({ work: `${work}, ${formatNumber(count)} files of 4 KiB`, unit: "s", tome: median(times) });
    }
  }
}

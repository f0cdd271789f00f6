import { strictEqual } from "node:assert";
import { join } from "node:path";
import { chunked } from "../../lib/core/collections.ts";
import type { EntriesQuery } from "../../lib/core/wire/entries.ts";
import { type Bench, type BenchVolume, newVolume } from "../support/bench.ts";
import { fileName, fillVolume, randomTree } from "../support/inputs.ts";
import { alternate, seconds, typicalSeconds } from "../support/measure.ts";

const PAGE = 200;
const flat = (count: number) => Array.from({ length: count }, (_, index) => `flat/${fileName(index)}`);

export async function flatVolume({ server }: Bench, count: number): Promise<BenchVolume> {
  const volume = await newVolume(server);
  await fillVolume(volume.api, flat(count));
  return volume;
}

function pageTime({ api }: BenchVolume, query: EntriesQuery = {}) {
  return () =>
    typicalSeconds(async () =>
      strictEqual((await api.entries({ path: "flat", limit: PAGE, ...query })).items.length, PAGE),
    );
}

export async function listings(bench: Bench): Promise<void> {
  const { runs, server, nginx, report } = bench;
  const volume = await flatVolume(bench, 100_000);
  randomTree(join(nginx.root), flat(100_000), 0);
  const whole = () => seconds(async () => (await fetch(`${nginx.url}/flat/`)).arrayBuffer());
  for (const sort of ["name", "size", "mtime"] as const) {
    const times = await alternate(runs, {
      asc: pageTime(volume, { sort }),
      desc: pageTime(volume, { sort, order: "desc" }),
      whole,
    });
    const work = `First 200 of 100,000 entries by ${sort}, the slower direction`;
    const tome = Math.max(times.asc, times.desc);
    report({ work, unit: "s", tome, against: ["nginx, all", times.whole], must: 1 / 30, aim: 1 / 100 });
  }

  const [quiet, busy] = [await newVolume(server), await newVolume(server)];
  const touch = ({ api }: BenchVolume, mtime: number) =>
    api.commit({ operations: [{ op: "put", path: "flat/job/log", blocks: [], mtime, force: true }] });
  for (const each of [quiet, busy]) await fillVolume(each.api, flat(PAGE));
  await touch(quiet, 0);
  for (const some of chunked([...Array(20_000).keys()], 50)) await Promise.all(some.map((time) => touch(busy, time)));
  strictEqual((await busy.api.info()).head, 20_001);
  const times = await alternate(runs, { quiet: pageTime(quiet), busy: pageTime(busy) });
  const work = "A directory after 20,000 commits below it";
  report({ work, unit: "s", tome: times.busy, against: ["after one", times.quiet], must: 2, aim: 1.2 });
}

export async function hugeDirectory(bench: Bench): Promise<void> {
  const [small, huge] = [await flatVolume(bench, 1000), await flatVolume(bench, 1_000_000)];
  const lastPage = async ({ api }: BenchVolume, count: number, query: EntriesQuery) => {
    const { nextCursor } = await api.entries({ ...query, path: "flat", offset: count - PAGE - 1, limit: 1 });
    return { ...query, cursor: nextCursor ?? undefined };
  };
  const ratios = { first: [] as [number, number][], last: [] as [number, number][] };
  for (const sort of ["name", "size", "mtime"] as const) {
    const times = await alternate(bench.runs, {
      smallFirst: pageTime(small, { sort }),
      hugeFirst: pageTime(huge, { sort }),
      smallLast: pageTime(small, await lastPage(small, 1000, { sort })),
      hugeLast: pageTime(huge, await lastPage(huge, 1_000_000, { sort })),
    });
    ratios.first.push([times.hugeFirst, times.smallFirst]);
    ratios.last.push([times.hugeLast, times.smallLast]);
  }
  for (const [page, pairs] of Object.entries(ratios)) {
    const [tome, base] = pairs.reduce((worst, pair) => (pair[0] / pair[1] > worst[0] / worst[1] ? pair : worst));
    const work = `The ${page} page of 1,000,000 entries, in the worst order`;
    bench.report({ work, unit: "s", tome, against: ["of 1,000", base], must: 2, aim: 1.2 });
  }
}

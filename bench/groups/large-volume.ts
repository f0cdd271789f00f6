import { strictEqual } from "node:assert";
import { join } from "node:path";
import type { Operation } from "../../lib/core/wire/commits.ts";
import { type Bench, type BenchVolume, newVolume } from "../support/bench.ts";
import { fillVolume, randomTree, spreadPaths } from "../support/inputs.ts";
import { alternate, run, seconds, settle, typicalSeconds } from "../support/measure.ts";
import { flatVolume } from "./listings.ts";

const apply = ({ api }: BenchVolume, operation: Operation) => api.commit({ operations: [operation] });

export async function largeVolume(bench: Bench): Promise<void> {
  const { runs, folder, server, report } = bench;
  const paths = spreadPaths(1_000_000, 1000);
  const [million, tiny, wide] = [await newVolume(server), await flatVolume(bench, 1), await flatVolume(bench, 100_000)];
  await fillVolume(million.api, paths);
  const tree = randomTree(join(folder, "tree"), paths, 0);
  settle();
  const search = await alternate(runs, {
    tome: () =>
      seconds(async () =>
        strictEqual((await million.api.entries({ search: "065432", recursive: true })).items.length, 11),
      ),
    find: () =>
      seconds(async () => strictEqual((await run("find", [tree, "-iname", "*065432*"])).trim().split("\n").length, 11)),
  });
  report({
    work: "Name search in 1,000,000 files",
    unit: "s",
    tome: search.tome,
    against: ["`find`", search.find],
    must: 1,
    aim: 0.1,
  });

  let count = 0;
  const compare = async (work: string, large: BenchVolume, time: (volume: BenchVolume) => Promise<number>) => {
    const times = await alternate(runs, { large: () => time(large), tiny: () => time(tiny) });
    report({ work, unit: "s", tome: times.large, against: ["in a tiny volume", times.tiny], must: 3, aim: 1.2 });
  };
  await compare("Commit one file into 1,000,000", million, (volume) =>
    typicalSeconds(() => volume.api.writeFile(`d500/new-${count}`, `file ${count++}`)),
  );
  await compare("Rename a directory of 100,000 files, and back", wide, (volume) =>
    typicalSeconds(async () => {
      await apply(volume, { op: "move", from: "flat", to: "moved" });
      await apply(volume, { op: "move", from: "moved", to: "flat" });
    }),
  );
  await compare("Delete a directory of 100,000 files", wide, async (volume) => {
    await apply(volume, { op: "copy", from: "flat", to: "copy", recursive: true });
    await apply(volume, { op: "mkdir", path: `after-copy-${count++}` });
    settle();
    return seconds(() => apply(volume, { op: "remove", path: "copy", recursive: true }));
  });
}

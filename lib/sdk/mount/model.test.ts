import fs from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { describeTree } from "../../../e2e/support/trees.ts";
import { expect, test } from "./testing/mount-test.ts";

const path = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 }).map((names) => names.join("/"));
const kind = fc.constantFrom(
  ...["write", "write", "append", "remove", "rename", "link", "symlink", "chmod"],
  ...["commit", "commit", "reload", "reload", "remount"],
);
const action = fc.record({ kind, who: fc.nat(1), path, other: path });

const EDITS = {
  write: (to, _, text) => fs.writeFileSync(to, text),
  append: (to, _, text) => fs.appendFileSync(to, text),
  remove: (to) => fs.rmSync(to, { recursive: true }),
  rename: (to, from) => fs.renameSync(from, to),
  link: (to, from) => fs.lstatSync(from).isFile() && fs.linkSync(from, to),
  symlink: (to, _, text) => fs.symlinkSync(`missing/${text}`, to),
  chmod: (to) => fs.chmodSync(to, fs.statSync(to).mode ^ 0o011),
};

/** Directories' times follow their contents, and so are left out. */
function treeOf({ path }) {
  const entries = Object.entries(describeTree(path)).filter(([name]) => name !== ".");
  return Object.fromEntries(
    entries.map(([name, facts]) => [name, facts.startsWith("40") ? facts.split(" ")[0] : facts]),
  );
}

const SEEDS = Array.from({ length: process.env.TOME_LONG_TESTS ? 40 : 3 }, (_, seed) => seed);

test.for(SEEDS)("two mounts lose no edit and end up equal to the volume (seed %i)", async (seed, { bench }) => {
  const mounts = [await bench.mount("0"), await bench.mount("1")];
  for (const [step, { kind, who, path, other }] of fc
    .sample(action, { seed, numRuns: 120, unbiased: true })
    .entries()) {
    const mount = mounts[who];
    if (kind in EDITS) {
      try {
        if (kind !== "remove") fs.mkdirSync(dirname(mount.at(path)), { recursive: true });
        EDITS[kind](mount.at(path), mount.at(other), `step ${step}`);
      } catch {
        // Random paths often make no sense.
      }
      continue;
    }
    const { changes } = await mount.status();
    const isFile = (path) => fs.lstatSync(mount.at(path)).isFile();
    const edits = changes
      .filter(({ change, path }) => change !== "removed" && isFile(path))
      .map(({ path }) => [path, mount.read(path)]);
    if (kind === "commit") {
      const skipped = (await mount.commit()).skipped.map(({ path }) => path);
      for (const [path, text] of edits) if (!skipped.includes(path)) expect(await bench.read(path)).toBe(text);
      expect((await mount.status()).changes.map(({ path }) => path).sort(), `step ${step}`).toEqual(skipped.sort());
      continue;
    }
    if (kind === "reload") expect((await mount.reload()).skipped).toEqual([]);
    else {
      await mount.release();
      mounts[who] = await bench.mount(String(who));
    }
    for (const [path, text] of edits) expect(mount.read(path), `step ${step}`).toBe(text);
    if (changes.length === 0) expect(await mounts[who].changes(), `step ${step}`).toEqual([]);
  }

  for (const mount of mounts) {
    for (const { path } of (await mount.commit()).skipped.reverse()) fs.rmSync(mount.at(path), { recursive: true });
    await mount.commit();
  }
  const fresh = await bench.mount("fresh");
  for (const mount of mounts) {
    expect(await mount.reload()).toMatchObject({ shadowed: [] });
    expect(treeOf(mount)).toEqual(treeOf(fresh));
    expect(await mount.changes()).toEqual([]);
  }
});

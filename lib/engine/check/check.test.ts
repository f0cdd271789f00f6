import { sql } from "kysely";
import { expect, test } from "vitest";
import { sha256 } from "../../core/testing/random.ts";
import { missingBlocks } from "../content/block-index.ts";
import { DAMAGE } from "../testing/damage.ts";
import { expectRefusal, openTestEngine } from "../testing/test-engine.ts";
import { check } from "./check.ts";

test.for(Object.keys(DAMAGE))(
  "%s is found in every file that has it, and sending the bytes again heals it",
  async (kind) => {
    const { engine, volume: newVolume, packs, expectSound } = await openTestEngine();
    const volume = await newVolume();
    const [shared] = await volume.send("shared block");
    const [pack] = await packs();
    const [own] = await volume.send("own block");
    const put = (path, ...blocks) => ({ op: "put", path, blocks });
    await volume.commit(
      put("short", shared),
      put("d/long", own, shared),
      put("old/e/gone", shared),
      put("fine", own, own),
    );
    await volume.commit({ op: "remove", path: "old", recursive: true });
    await DAMAGE[kind](engine.packs, pack);

    // Only reading finds a flipped bit.
    expect((await check(engine)).ok).toBe(kind === "a flipped bit");
    const { ok, problems } = await check(engine, { readData: true });
    expect(ok).toBe(false);
    expect(problems.map(({ path, commit }) => `${path}@${commit}`).sort()).toEqual([
      "d/long@2",
      "old/e/gone@1",
      "short@2",
    ]);
    await expectRefusal(volume.read("d/long"), "DataCorrupt");
    await expectRefusal(volume.commit(put("more", shared)), "BlocksMissing");

    expect(await missingBlocks(engine, await volume.row(), [own.hash, shared.hash])).toEqual([shared.hash]);
    await volume.send("shared block");
    expect((await volume.read("old/e/gone", 1)).toString()).toBe("shared block");
    await expectSound();
  },
);

test("a block that fails a read counts as missing from then on", async () => {
  const { engine, volume: newVolume, packs } = await openTestEngine();
  const volume = await newVolume();
  await volume.write("a", "bytes");
  await DAMAGE["a flipped bit"](engine.packs, (await packs())[0]);
  await expectRefusal(volume.read("a"), "DataCorrupt");
  expect(await missingBlocks(engine, await volume.row(), [sha256("bytes")])).toHaveLength(1);
});

test.for([
  ["update entries set size = size + 1 where name = 'e'", { kind: "totals", path: "d/e" }],
  ['update volumes set "fileCount" = 9', { kind: "totals" }],
  ['update volumes set "storedBytes" = 9', { kind: "totals" }],
  ["delete from entries where name = 'e'", { kind: "structure", detail: expect.stringContaining("does not exist") }],
  [
    "update entries set node = 1 where name = 'e'",
    { kind: "structure", detail: expect.stringContaining("more than one place") },
  ],
  [
    "update entries set born = 0 where name = '' and born = 1",
    { kind: "structure", detail: expect.stringContaining("overlap") },
  ],
  ["delete from commits", { kind: "structure", detail: expect.stringContaining("gaps") }],
  ["delete from packs", { kind: "structure", detail: expect.stringContaining("outside any pack") }],
  ["delete from extents where start = 0", { kind: "content", path: "d/e/a" }],
  ["delete from extents where start > 0", { kind: "content", path: "d/e/a" }],
])("finds what `%s` did", async ([statement, finding]) => {
  const { engine, volume: newVolume, expectSound } = await openTestEngine();
  const volume = await newVolume();
  await volume.commit({ op: "put", path: "d/e/a", blocks: await volume.send("one", "two") });
  await expectSound();
  await engine.db.write(volume.id, (tx) => sql.raw(statement).execute(tx));
  expect((await check(engine)).problems).toContainEqual(expect.objectContaining(finding));
  if (finding.kind === "content") await expectRefusal(volume.read("d/e/a"), "DataCorrupt");
});

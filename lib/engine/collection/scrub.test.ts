import { readFileSync } from "node:fs";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { MiB } from "../../core/limits.ts";
import { readMeta } from "../../store/meta.ts";
import { ON_CLUSTER } from "../../store/testing/test-services.ts";
import { ACTOR, emptyFile, openTestEngine } from "../testing/test-engine.ts";
import { deleteVolume } from "../volumes/delete.ts";
import { collectGarbage, finishInterrupted } from "./collect.ts";

test.skipIf(ON_CLUSTER)("a large database is rebuilt by the next collection, and not by the deletion", async () => {
  const { engine, volume, expectSound } = await openTestEngine();
  const { db } = engine;
  const [kept, doomed] = [await volume(), await volume()];
  await kept.write("kept-name", "kept");
  await doomed.commit(emptyFile("doomed-name"));
  // A table that is dropped leaves the file large, until it is rebuilt.
  await db.write("test", (tx) => sql`create table filler as select zeroblob(${65 * MiB})`.execute(tx));
  await db.write("test", (tx) => sql`drop table filler`.execute(tx));
  const { rows } = await sql<{ file: string }>`select file from pragma_database_list`.execute(db.read);
  const state = async () => {
    const bytes = Buffer.concat([rows[0].file, `${rows[0].file}-wal`].map((file) => readFileSync(file)));
    const due = (await readMeta(db.read, "scrubDue")) !== undefined;
    return {
      due,
      large: bytes.length > 64 * MiB,
      names: ["kept-name", "doomed-name"].filter((name) => bytes.includes(name)),
    };
  };

  await deleteVolume(engine, ACTOR, await doomed.row(), {});
  expect(await state()).toMatchObject({ due: true, large: true });
  await finishInterrupted(engine);
  await collectGarbage(engine, { dryRun: true });
  expect(await state()).toMatchObject({ due: true, large: true });

  await collectGarbage(engine, { quick: true });
  expect(await state()).toEqual({ due: false, large: false, names: ["kept-name"] });
  await expectSound();
});

import { expect, onTestFinished } from "vitest";
import { collect } from "../../core/collections.ts";
import { frameHeader } from "../../core/frames.ts";
import { newId, randomText } from "../../core/names.ts";
import { parsePath } from "../../core/paths.ts";
import type { CommitRequest, Operation } from "../../core/wire/commits.ts";
import type { EntriesQuery } from "../../core/wire/entries.ts";
import type { NewVolume } from "../../core/wire/volumes.ts";
import { openTestStores } from "../../store/testing/test-stores.ts";
import { check } from "../check/check.ts";
import { commit } from "../commits/commit.ts";
import { holdStaging, stagePage } from "../commits/stagings.ts";
import { openFile, readFile } from "../content/read.ts";
import { uploadBlocks } from "../content/upload.ts";
import { writeFile } from "../content/write-file.ts";
import { createEngine, type Engine, type EngineSettings } from "../engine.ts";
import { listEntries } from "../tree/listing.ts";
import { createVolume } from "../volumes/create.ts";
import { findVolume } from "../volumes/volume.ts";

export const ACTOR = { id: "tester", name: "tester" };

export async function* streamOf(...chunks: Uint8Array[]) {
  yield* chunks;
}

/** An engine on stores of its own for the current test, with a clock that the test can move on. */
export async function openTestEngine(settings: Partial<EngineSettings> = {}) {
  const stores = await openTestStores();
  onTestFinished(() => stores.close());
  const now = stores.db.now.bind(stores.db);
  let ahead = 0;
  stores.db.now = () => now() + ahead;
  const engine = createEngine(stores, { readerDelayMilliseconds: 0, ...settings });
  return {
    engine,
    advance(milliseconds: number) {
      ahead += milliseconds;
    },
    volume: (options?: NewVolume) => newTestVolume(engine, options),
    packs: async () => (await collect(engine.packs.list())).filter(({ key }) => key.includes("/")),
    async expectSound() {
      expect((await check(engine, { readData: true })).problems).toEqual([]);
    },
  };
}

export async function newTestVolume(engine: Engine, options: NewVolume = {}) {
  const name = options.ephemeral ? undefined : `v${randomText(8)}`;
  const { id } = await createVolume(engine, ACTOR, { name, ...options, environment: "main" });
  const row = () => findVolume(engine, id);
  const request = async (request: CommitRequest) => commit(engine, ACTOR, await row(), request);

  async function list(query: EntriesQuery = {}) {
    const items = [];
    for (let cursor: string | undefined, more = true; more; more = cursor !== undefined) {
      const page = await listEntries(engine, await row(), { ...query, cursor });
      items.push(...page.items);
      cursor = page.nextCursor ?? undefined;
    }
    return items;
  }

  return {
    id,
    row,
    request,
    list,
    commit: (...operations: Operation[]) => request({ operations }),
    /** Stages pages of operations, and gives the request that publishes them. */
    async stage(...pages: Operation[][]): Promise<CommitRequest> {
      const staging = { id: newId("st"), pages: pages.length };
      await holdStaging(engine, ACTOR, await row(), staging.id, {});
      for (const [page, operations] of pages.entries())
        await stagePage(engine, ACTOR, await row(), staging.id, page, operations);
      return { operations: [], staging };
    },
    paths: async (query?: EntriesQuery) => (await list({ recursive: true, ...query })).map((entry) => entry.path),
    /** Stores blocks as one pack. */
    async send(...contents: (string | Uint8Array)[]) {
      const frames = contents
        .map((content) => Buffer.from(content))
        .flatMap((bytes) => [frameHeader(bytes.length), bytes]);
      return uploadBlocks(engine, await row(), { body: streamOf(...frames), size: undefined });
    },
    async write(path: string, content: string | Uint8Array, options = {}) {
      const bytes = Buffer.from(content);
      return writeFile(engine, ACTOR, await row(), {
        path,
        force: true,
        body: streamOf(bytes),
        size: bytes.length,
        ...options,
      });
    },
    async read(path: string, at?: number) {
      const { view, file } = await openFile(engine, await row(), parsePath(path), at);
      return Buffer.concat(await collect(readFile(engine, view, file)));
    },
  };
}

export type TestVolume = Awaited<ReturnType<typeof newTestVolume>>;

export const emptyFile = (path: string, more = {}): Operation => ({ op: "put", path, blocks: [], ...more });

export function expectRefusal(promise: Promise<unknown>, code: string, fields = {}) {
  return expect(promise).rejects.toMatchObject({ code, ...fields });
}

import { mkdtempSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "vitest";
import { writeTree } from "../../../../e2e/support/trees.ts";
import { randomText } from "../../../core/names.ts";
import { startTestServer } from "../../../server/testing/test-server.ts";
import { Client, serverOf } from "../../client.ts";
import { removeDraft } from "../../transfer/drafts.ts";
import { Volume } from "../../volume.ts";

async function makeBench({ server, scratch }, mounts) {
  const client = new Client({ url: server.url, token: server.token, retries: 0 });
  const volume = await Volume.objects.create(`v-${randomText(8)}`, { client });
  const api = serverOf(client).volume(volume.id);
  const folder = mkdtempSync(join(scratch, "test-"));
  return {
    client,
    volume,
    api,
    folder,
    /** A mount without background commits, unless asked, with short ways to its files. */
    async mount(name = randomText(6), { from = volume, ...options } = {}) {
      const warnings = [];
      const defaults = { backgroundCommits: false, onWarning: (warning) => warnings.push(warning) };
      const mount = await from.mount(join(folder, name), { ...defaults, ...options });
      mounts.push(mount);
      const at = (path) => join(mount.path, path);
      return Object.assign(mount, {
        warnings,
        at,
        write: (files) => writeTree(mount.path, files),
        read: (path) => readFileSync(at(path), "utf8"),
        paths: () => readdirSync(mount.path, { recursive: true }).sort(),
        changes: async () => (await mount.status()).changes.map(({ change, path }) => `${change} ${path}`),
      });
    },
    async write(files) {
      for (const [path, content] of Object.entries(files)) await volume.fs.write(path, content);
    },
    read: (path) => volume.fs.readString(path),
    paths: async () => (await volume.listdir("/", { recursive: true })).map(({ path }) => path).sort(),
    head: async () => (await volume.info()).head,
  };
}

/** One in-process server for each file, and for each test a new volume and a folder to mount it in. */
export const test = base.extend({
  shared: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tome-test-")));
      process.env.TOME_STATE = join(scratch, "state");
      const server = await startTestServer();
      await use({ server, scratch });
      await server.close();
      removeDraft(scratch);
    },
    { scope: "file" },
  ],
  bench: async ({ shared }, use) => {
    const mounts = [];
    await use(await makeBench(shared, mounts));
    await Promise.allSettled(mounts.map((mount) => mount.close()));
  },
});

export { expect };

import type { ApiClient } from "../../lib/client/api-client.ts";
import { sha256 } from "../../lib/core/testing/random.ts";

async function describeCommit(api: ApiClient, id: string, at: number) {
  const volume = api.volume(id);
  const entries = [];
  for (const entry of (await volume.entries({ recursive: true, at })).items) {
    entries.push(
      entry.type === "file" ? { ...entry, sha256: sha256(await volume.readFile(entry.path, { at })) } : entry,
    );
  }
  return { at, entries };
}

/** All that an admin can read of an installation's volumes, at every retained commit, and of its people. */
export async function describeInstallation(api: ApiClient) {
  const volumes = [];
  for (const { name: env } of (await api.listEnvironments()).items) {
    for (const info of (await api.listVolumes({ env })).items) {
      const volume = api.volume(info.id);
      const usage = await volume.usage();
      const trees = [];
      for (let at = usage.oldestCommit; at <= info.head; at++) trees.push(await describeCommit(api, info.id, at));
      volumes.push({
        info,
        usage,
        commits: (await volume.commits()).items,
        deleted: (await volume.deleted()).items,
        trees,
      });
    }
  }
  return { volumes, people: (await api.access.people()).items, audit: (await api.access.audit()).items };
}

import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { runTome } from "../support/cli.ts";
import { startProxy } from "../support/proxy.ts";
import { scratchFolder } from "../support/scratch.ts";
import { describeTree, writeTree } from "../support/trees.ts";
import { newCluster } from "./support.ts";

test("10,000 small files cost tens of S3 requests each way", async ({ annotate }) => {
  const s3 = await startProxy(process.env.AWS_ENDPOINT_URL_S3);
  onTestFinished(s3.stop);
  const cluster = await newCluster();
  onTestFinished(cluster.stop);
  const { api, env, url, token } = await cluster.start({ env: { AWS_ENDPOINT_URL_S3: s3.url } });
  await api.createVolume({ name: "data" });
  const cwd = scratchFolder();
  const files = Array.from({ length: 10_000 }, (_, index) => [`${index % 100}/${index}.bin`, seededBytes(index, 4096)]);
  writeTree(join(cwd, "tree"), Object.fromEntries(files));

  async function requestsOf(work: () => Promise<unknown>) {
    const before = s3.routes.length;
    await work();
    return s3.routes.length - before;
  }
  const tome = (...args: string[]) =>
    requestsOf(async () => expect(await runTome(args, { env, cwd })).toMatchObject({ code: 0 }));
  const counts = {
    put: await tome("put", "data", "tree"),
    get: await tome("get", "data", "tree", "back"),
    zip: await requestsOf(async () => {
      const zip = await fetch(`${url}/api/v1/volumes/data/zip`, { headers: { authorization: `Bearer ${token}` } });
      expect((await zip.arrayBuffer()).byteLength).toBeGreaterThan(10_000 * 4096);
    }),
  };
  await annotate(JSON.stringify(counts));
  for (const count of Object.values(counts)) expect(count).toSatisfy((count) => count > 0 && count < 100);
  expect(describeTree(join(cwd, "back"))).toEqual(describeTree(join(cwd, "tree")));
  expect([await tome("put", "data", "tree", "again"), await tome("cp", "-r", "data", "tree", "copy")]).toEqual([0, 0]);
});

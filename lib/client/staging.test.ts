import { expect, onTestFinished, test } from "vitest";
import { startProxy } from "../../e2e/support/proxy.ts";
import { serverForFile } from "../api/testing/api-bench.ts";
import { ApiClient } from "./api-client.ts";
import { Staging } from "./staging.ts";

const bench = serverForFile();

/** Long names, so that a few hundred fill a page. */
const NAMES = Array.from({ length: 1500 }, (_, index) => String(index).padStart(250, "0"));

/** A staging that is never retried by its connection, whose first try at one page fails. */
async function stagingThatLoses(page: number, lost: "request" | "answer") {
  const volume = await bench.volume();
  const sent: number[] = [];
  const proxy = await startProxy(bench.server.url, ({ route, earlier, response, forward }) => {
    const number = Number(/\/pages\/(\d+)$/.exec(route)?.[1]);
    if (number >= 0) sent.push(number);
    if (number !== page || earlier > 0) return false;
    if (lost === "answer") forward({ deliver: false });
    else response.destroy();
    return true;
  });
  onTestFinished(proxy.stop);
  const api = new ApiClient({ url: proxy.url, token: bench.server.token, retries: 0 });
  const staging = await Staging.open(api.volume(volume.id));
  onTestFinished(() => staging.close());
  return { volume, staging, sent };
}

test.for([
  { page: 0, lost: "request", failed: "add", pages: [0, 0, 1] },
  { page: 0, lost: "answer", failed: "add", pages: [0, 0, 1] },
  { page: 1, lost: "request", failed: "publish", pages: [0, 1, 1] },
] as const)("a page whose $lost is lost fails one $failed, and is sent again", async (fault) => {
  const { volume, staging, sent } = await stagingThatLoses(fault.page, fault.lost);
  const failures: string[] = [];
  const repeating = <Result>(name: string, call: () => Promise<Result>) =>
    call().catch((error) => {
      failures.push(`${name} ${error.code}`);
      return call();
    });
  // An operation that came twice would be refused.
  for (const path of NAMES) await repeating("add", () => staging.add({ op: "mkdir", path, exclusive: true }));
  expect(await repeating("publish", () => staging.publish())).toMatchObject({ commit: 1 });

  expect(failures).toEqual([`${fault.failed} Unavailable`]);
  expect(sent).toEqual(fault.pages);
  expect((await volume.api.entries({ limit: 2000 })).items.map(({ path }) => path)).toEqual(NAMES);
});

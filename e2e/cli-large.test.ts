import { closeSync, ftruncateSync, openSync, readFileSync, writeSync } from "node:fs";
import { GiB, MiB } from "../lib/core/limits.ts";
import { runProgram } from "./support/cli.ts";
import { expect, test } from "./support/cli-fixtures.ts";

const REPORT_PEAK = `process.on("exit", () => console.error(require("fs").readFileSync("/proc/self/status", "utf8")));`;
const peakOf = (status) => Number(/VmHWM:\s+(\d+)/.exec(status)[1]) * 1024;

test.runIf(process.platform === "linux")("2 GiB go up and come back in bounded memory", async ({ tome, server }) => {
  // Sparse, so it is quick to make, and marked, so no two blocks are equal.
  const file = openSync(tome.local("model"), "w");
  ftruncateSync(file, 2 * GiB);
  for (let offset = 0; offset < 2 * GiB; offset += 8 * MiB) writeSync(file, String(offset), offset);
  tome.writeLocal({ "peak.cjs": REPORT_PEAK });
  tome.env.NODE_OPTIONS = "--require ./peak.cjs";
  async function transferred(...args) {
    const { stdout, stderr } = await tome.ok(...args, "--query", "bytesTransferred");
    expect(peakOf(stderr)).toBeLessThan(250 * MiB);
    return Number(stdout);
  }

  expect(await transferred("put", tome.volume, "model")).toBe(2 * GiB);
  writeSync(file, "!", GiB + 100);
  closeSync(file);
  expect(await transferred("put", tome.volume, "model", "-f")).toBe(8 * MiB);
  expect(await transferred("get", tome.volume, "model", "back")).toBe(2 * GiB);
  expect((await runProgram("cmp", ["model", "back"], tome)).code).toBe(0);
  expect(peakOf(readFileSync(`/proc/${server.pid}/status`, "utf8"))).toBeLessThan(400 * MiB);
});

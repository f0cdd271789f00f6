import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { TOME_BIN } from "../../e2e/support/server.ts";
import { GiB, KiB } from "../../lib/core/limits.ts";
import { type Bench, newVolume, startUsedServer } from "../support/bench.ts";
import { randomFile, randomTree, spreadPaths } from "../support/inputs.ts";
import { alternate, run, typicalSeconds } from "../support/measure.ts";

/** One round trip for each input, on a new server. */
export async function memory({ folder, report }: Bench): Promise<void> {
  const [source, copy, peakFile] = ["source", "copy", "peak"].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  const inputs = {
    "1 GiB": () => randomFile(source, GiB),
    "10 GiB": () => randomFile(source, 10 * GiB),
    "100,000 files": () => randomTree(source, spreadPaths(100_000, 1000), KiB),
  };
  for (const [input, make] of Object.entries(inputs)) {
    make();
    const server = await startUsedServer();
    try {
      const { name } = await newVolume(server);
      const peakOf = async (...args: string[]) => {
        await run("/usr/bin/time", ["-f", "%M", "-o", peakFile, process.execPath, TOME_BIN, ...args], {
          env: server.env,
        });
        return Number(readFileSync(peakFile, "utf8")) / KiB;
      };
      const cli = Math.max(await peakOf("put", name, source), await peakOf("get", name, "source", copy));
      const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]) / KiB;
      await run("diff", ["--recursive", "--brief", source, copy]);
      report({ work: `Peak memory for ${input}: server`, unit: "MiB", tome: own, must: 400, aim: 250 });
      report({ work: `Peak memory for ${input}: CLI`, unit: "MiB", tome: cli, must: 250, aim: 150 });
    } finally {
      await server.stop();
      for (const path of [source, copy]) rmSync(path, { recursive: true, force: true });
    }
  }
}

export async function startUp({ runs, report }: Bench): Promise<void> {
  const time =
    (...args: string[]) =>
    () =>
      typicalSeconds(() => run(process.execPath, args), 7);
  const times = await alternate(runs, { tome: time(TOME_BIN, "--help"), node: time("-e", "0") });
  report({ work: "`tome --help`", unit: "s", tome: times.tome, against: ["`node -e 0`", times.node], must: 3, aim: 2 });
}

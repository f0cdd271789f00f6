import { commitOperations } from "../client/staging.ts";
import { quoted } from "../core/format.ts";
import { relocations } from "../sdk/relocation.ts";
import { connectVolume } from "./connect.ts";
import { UsageError } from "./failure.ts";
import type { EnvOptions } from "./options.ts";
import { describePaths, reportCommit } from "./outcomes.ts";
import type { ReportOptions } from "./report.ts";

interface Options extends EnvOptions, ReportOptions {
  recursive?: boolean;
  force?: boolean;
}

/** `cp` and `mv`: the last of `paths` is the destination. */
export async function relocate(op: "copy" | "move", name: string, paths: string[], options: Options): Promise<void> {
  const sources = paths.slice(0, -1);
  const destination = paths.at(-1);
  if (sources.length === 0 || destination === undefined) throw new UsageError("Give a source and a destination.");
  const operations = relocations(op, sources, destination, options);
  const result = await commitOperations(await connectVolume(name, options), operations);
  const done = `${op === "copy" ? "Copied" : "Moved"} ${describePaths(sources)} to ${quoted(destination)}`;
  await reportCommit(result, options, done);
}

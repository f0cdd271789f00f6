import type { Command } from "commander";
import type { VolumeClient } from "../../client/volume-client.ts";
import { formatBytes, quoted } from "../../core/format.ts";
import { connectForTransfer } from "../connect.ts";
import { UsageError } from "../failure.ts";
import { interruption } from "../interruption.ts";
import { atOption, type EnvOptions, envOption, examples } from "../options.ts";
import { describeFiles, reportTransfer } from "../outcomes.ts";
import { type ReportOptions, reporting, wantsJson } from "../report.ts";
import { note, print, shownPath } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  force?: boolean;
  at?: number;
}

const HELP = `
An existing directory receives the remote name; any other local path is the new name.
Identical local files are skipped, so running it again resumes.
${examples(
  "tome get weights model.safetensors",
  "tome get runs /vision/run-7 ./run-7",
  "tome get runs config.yaml - --at 12 | less",
)}`;

async function toStandardOutput(volume: VolumeClient, remote: string, { at }: Options): Promise<void> {
  const { readFile } = await import("../../sdk/transfer/read-file.ts");
  for await (const chunk of readFile(volume, remote, { at, borrow: true })) await print(chunk);
}

async function toDisk(volume: VolumeClient, remote: string, local: string, options: Options): Promise<void> {
  const [{ download }, { withProgressBar }] = await Promise.all([
    import("../../sdk/transfer/download.ts"),
    import("../progress-bar.ts"),
  ]);
  const signal = interruption("Run the same command again to resume.");
  const { at, force } = options;
  const result = await withProgressBar({ verb: "Downloading" }, (onProgress) =>
    download(volume, remote, local, { at, force, signal, onProgress }),
  );
  for (const { path } of result.skipped) note(`warning: ${quoted(path)} is a socket and was left out.`);
  const fetched = `fetching ${formatBytes(result.bytesTransferred)} (commit ${result.commit})`;
  await reportTransfer(result, options, `Got ${describeFiles(result)} at ${shownPath(result.path)}, ${fetched}.`);
}

export function registerGet(program: Command): void {
  const command = program
    .command("get")
    .description("download a file or a directory")
    .argument("<volume>", "a volume's name or id")
    .argument("<remote>", "a path in the volume")
    .argument("[local]", "where it goes, or - for standard output", ".")
    .option("-f, --force", "replace local files that differ")
    .addOption(atOption());
  reporting(command)
    .addOption(envOption())
    .addHelpText("after", HELP)
    .action(async (name: string, remote: string, local: string, options: Options) => {
      if (local === "") throw new UsageError("The local path is empty.");
      if (local === "-" && wantsJson(options)) {
        throw new UsageError("The file and the JSON report cannot both go to standard output.");
      }
      const { api } = await connectForTransfer(name, options);
      await (local === "-" ? toStandardOutput(api, remote, options) : toDisk(api, remote, local, options));
    });
}

import type { Command } from "commander";
import { formatBytes } from "../../core/format.ts";
import { connectForTransfer } from "../connect.ts";
import { interruption } from "../interruption.ts";
import { type EnvOptions, envOption, examples, repeated } from "../options.ts";
import { describeFiles, reportTransfer } from "../outcomes.ts";
import { type ReportOptions, reporting } from "../report.ts";
import { shownPath } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  force?: boolean;
  exclude?: string[];
}

const HELP = `
A remote that ends in "/" receives the local name. Any other is the new name, though a
single file goes into an existing directory. "dir/" and "." mean a directory's contents.
One put is one commit. If it is interrupted, run it again: what was sent is not sent twice.
${examples(
  "tome put weights model.safetensors          # model.safetensors",
  "tome put runs ./run-7 /vision/              # vision/run-7/…",
  "tome put runs ./run-7 /latest -f            # latest/…",
  "tome put code . --exclude .git --exclude '*.pyc'",
  "tar -c logs | tome put runs - /logs.tar",
)}`;

export function registerPut(program: Command): void {
  const command = program
    .command("put")
    .description("upload a file or a directory")
    .argument("<volume>", "a volume's name or id")
    .argument("<local>", "a file, a directory, or - for standard input")
    .argument("[remote]", "where it goes in the volume", "/")
    .option("-f, --force", "replace files that are there")
    .option("--exclude <glob>", "leave out what matches (repeatable)", repeated);
  reporting(command)
    .addOption(envOption())
    .addHelpText("after", HELP)
    .action(async (name: string, local: string, remote: string, options: Options) => {
      const [{ putSource }, { upload }, { withProgressBar }] = await Promise.all([
        import("../put-source.ts"),
        import("../../sdk/transfer/upload.ts"),
        import("../progress-bar.ts"),
      ]);
      const { api, info } = await connectForTransfer(name, options);
      const { isDirectory, ...source } = await putSource(api, local, remote);
      const signal = interruption("Run the same command again to resume.");
      const { force, exclude } = options;
      const result = await withProgressBar({ verb: "Uploading", openEnded: local === "-" }, (onProgress) =>
        upload(api, [{ ...source, exclude }], { force, hardLinks: info.version > 1, signal, onProgress }),
      ).finally(() => {
        // Waiting for more input would keep the process alive after a failure.
        if (local === "-") process.stdin.destroy();
      });
      const place = shownPath(`${name}:/${source.to}${isDirectory && source.to ? "/" : ""}`);
      const message = result.unchanged
        ? `Nothing to change: ${place} is up to date.`
        : `Put ${describeFiles(result)} at ${place}, sending ${formatBytes(result.bytesTransferred)} (commit ${result.commit}).`;
      await reportTransfer(result, options, message);
    });
}

import type { Command } from "commander";
import { connect } from "../connect.ts";
import { CommandError } from "../failure.ts";
import { interruption } from "../interruption.ts";
import { notCommitted, noteCommit, warn } from "../mounts.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { note, shownPath } from "../terminal.ts";

interface Options extends EnvOptions {
  readOnly?: boolean;
  subPath?: string;
  backgroundCommits: boolean;
}

const HELP = `
It downloads everything under the sub-path, then stays in the foreground and commits changes every few seconds.
Ctrl-C makes a final commit and leaves the files, so mounting there again fetches only the difference.
${examples("tome mount runs ./runs", "tome mount datasets ./train --sub-path imagenet/train --read-only")}`;

async function mount(name: string, directory: string, options: Options): Promise<void> {
  const [{ ServerApi }, { found }, { openMount }, { withProgressBar }] = await Promise.all([
    import("../../sdk/server-api.ts"),
    import("../../sdk/volume-handle.ts"),
    import("../../sdk/mount/open-mount.ts"),
    import("../progress-bar.ts"),
  ]);
  const volume = found(new ServerApi(), await (await connect(options)).volume(name).info());
  const signal = interruption("Run the same command again to resume.");
  let end: (deleted?: string) => void = () => {};
  const ended = new Promise<string | undefined>((resolve) => {
    end = resolve;
  });
  signal.addEventListener("abort", () => end());
  process.once("SIGHUP", () => end());
  // The terminal may be gone by the time of the final commit.
  process.stderr.on("error", () => {});
  const onWarning = (warning: { code: string; detail: string }) =>
    warning.code === "VolumeNotFound" ? end(warning.detail) : warn(warning);

  const mounted = await withProgressBar({ verb: "Mounting" }, (onProgress) =>
    openMount(volume, directory, { ...options, signal, onProgress, onWarning }),
  );
  const place = shownPath(mounted.path);
  note(`Mounted ${name} at ${place}${options.readOnly ? ", read-only" : ""}. Ctrl-C ends the mount.`);
  const keepAlive = setInterval(() => {}, 2 ** 30);
  const deleted = await ended;
  clearInterval(keepAlive);

  const result = await mounted.close();
  if (deleted) throw new CommandError(deleted, { hint: `They are in ${place}.` });
  if (result) noteCommit(place, result);
  if (result?.skipped.length) throw notCommitted(result.skipped, mounted.path);
}

export function registerMount(program: Command): void {
  program
    .command("mount")
    .description("show a volume as a local directory")
    .argument("<volume>", "a volume's name or id")
    .argument("<dir>", "a new or empty directory, or an earlier mount of this volume")
    .option("--read-only", "never commit, and take away write permission")
    .option("--sub-path <directory>", "show only this directory of the volume")
    .option("--no-background-commits", "commit only on `tome commit` and at the end")
    .addOption(envOption())
    .addHelpText("after", HELP)
    .action(mount);
}

import type { Command } from "commander";
import { formatBytes } from "../../core/format.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { connectVolume } from "../connect.ts";
import { atOption, type EnvOptions, envOption, examples } from "../options.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";
import { printLines, shownPath } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  recursive?: boolean;
  long?: boolean;
  at?: number;
}

const TYPE_LETTERS = { file: "-", directory: "d", symlink: "l", fifo: "p", socket: "s" };

function formatMode({ type, mode }: Entry): string {
  return (
    TYPE_LETTERS[type] + [..."rwxrwxrwx"].map((letter, index) => (mode & (0o400 >> index) ? letter : "-")).join("")
  );
}

function formatName({ path, type, target }: Entry): string {
  return shownPath(type === "directory" ? `${path}/` : path) + (target === undefined ? "" : ` -> ${shownPath(target)}`);
}

export function registerLs(program: Command): void {
  const command = program
    .command("ls")
    .description("list a directory, a file, or what a glob matches")
    .argument("<volume>", "a volume's name or id")
    .argument("[path]", "a path or a glob", "/")
    .option("-r, --recursive", "list everything below")
    .option("-l, --long", "print the table, also into a pipe")
    .addOption(atOption());
  reporting(command)
    .addOption(envOption())
    .addHelpText(
      "after",
      examples("tome ls weights", "tome ls runs '**/*.pt'", "tome ls runs -r --query '[?size > `1000000`].path'"),
    )
    .action(async (name: string, path: string, options: Options) => {
      const { listEntries } = await import("../../sdk/listing.ts");
      const table = tablePrinter<Entry>([
        { title: "Mode", cell: formatMode },
        { title: "Size", cell: ({ size }) => formatBytes(size), alignRight: true },
        { title: "Modified", cell: ({ mtime }) => formatTime(mtime * 1000) },
        { title: "Path", cell: formatName },
      ]);
      const barePaths = (entries: Entry[]) => printLines(entries.map((entry) => entry.path));
      await reportList(listEntries(await connectVolume(name, options), path, options), options, {
        forPeople: process.stdout.isTTY || options.long ? table : barePaths,
        whenEmpty: process.stdout.isTTY ? "Nothing to list." : undefined,
      });
    });
}

import type { Command } from "commander";
import { formatBytes, formatCount } from "../../core/format.ts";
import { checkedCounts, printProblems } from "../check-report.ts";
import { examples } from "../options.ts";
import { withProgressBar } from "../progress-bar.ts";
import { note } from "../terminal.ts";

interface Options {
  data?: string;
}

const load = () => import("../../server/admin.ts");

export function registerAdmin(program: Command): void {
  const admin = program.command("admin").description("work on the server's own data: token, backup, migrate");
  const command = (usage: string) =>
    admin.command(usage).option("--data <dir>", "the server's data folder (default: as for serve)");

  command("token")
    .description("print a new admin token")
    .addHelpText("after", examples("tome admin token", "tome admin token | tome login http://127.0.0.1:3000"))
    .action(async ({ data }: Options) => {
      process.stdout.write(`${await (await load()).adminToken(data)}\n`);
    });

  command("backup <dir>")
    .description("copy the data, as of one moment, to a folder that `tome serve --data` opens")
    .addHelpText("after", examples("tome admin backup /backups/tome-monday"))
    .action(async (destination: string, { data }: Options) => {
      const { folder, packs, bytes } = await (await load()).adminBackup(data, destination);
      process.stderr.write(
        `Backed up the database and ${formatCount(packs, "pack")} (${formatBytes(bytes)}) to ${folder}.\n`,
      );
    });

  command("migrate")
    .description("copy the data folder to the PostgreSQL and S3 that TOME_DATABASE_URL and TOME_STORAGE_URL name")
    .option("--read-data", "have the closing check read and hash every block too")
    .addHelpText(
      "after",
      examples("TOME_DATABASE_URL=postgres://tome@db/tome TOME_STORAGE_URL=s3://volumes/tome tome admin migrate"),
    )
    .action(migrate);
}

async function migrate({ data, readData }: Options & { readData?: boolean }): Promise<void> {
  const report = await (await load()).adminMigrate(data, {
    readData,
    say: note,
    showProgress: (copy) =>
      withProgressBar({ verb: "Copying" }, (show) =>
        copy((progress) => show?.({ ...progress, files: 0, totalFiles: 0 })),
      ),
  });
  if (!report) return note("This data folder has been migrated already. Nothing was changed.");
  const counts = checkedCounts(report, { readData });
  if (report.ok) note(`No problems: ${counts}.`);
  else {
    await printProblems(report.problems);
    note(`Found ${formatCount(report.problems.length, "problem")} in ${counts}, which the migration did not cause.`);
  }
  note("Migrated. Start the servers with these same settings. The data folder is no longer needed.");
}

import type { Command } from "commander";
import { formatBytes, formatCount } from "../../core/format.ts";
import { examples } from "../options.ts";

interface Options {
  data?: string;
}

const load = () => import("../../server/admin.ts");

export function registerAdmin(program: Command): void {
  const admin = program.command("admin").description("work on the server's own data: token, backup");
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
}

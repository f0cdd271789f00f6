import type { Command } from "commander";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { note, printLines } from "../terminal.ts";

interface Options extends EnvOptions {
  open: boolean;
}

export function registerDashboard(program: Command): void {
  program
    .command("dashboard")
    .description("open the dashboard, signed in")
    .argument("[volume]", "the volume to show")
    .option("--no-open", "only print the one-time link")
    .addOption(envOption())
    .addHelpText("after", examples("tome dashboard", "tome dashboard weights --no-open"))
    .action(async (volume: string | undefined, options: Options) => {
      const client = await connect(options);
      const info = volume === undefined ? undefined : await client.volume(volume).info();
      const next = info
        ? `/volumes/${info.environment}/${info.name ?? info.id}/files`
        : `/volumes/${encodeURIComponent(client.environment)}`;
      const { token } = await client.createSignInLink();
      const link = `${client.url}/login?${new URLSearchParams({ next })}#token=${encodeURIComponent(token)}`;
      const { openBrowser } = await import("../open-browser.ts");
      const opened = options.open && (await openBrowser(link));
      note(opened ? "Opening this link, which signs in once:" : "Open this link, which signs in once:");
      await printLines([link]);
    });
}

import type { Command } from "commander";
import { examples } from "../options.ts";
import { note } from "../terminal.ts";

export function registerLogout(program: Command): void {
  program
    .command("logout")
    .description("forget the saved login")
    .addHelpText("after", examples("tome logout"))
    .action(async () => {
      const { existsSync } = await import("node:fs");
      const { removeSavedLogin, savedLoginPath } = await import("../../core/node/saved-login.ts");
      const wasSaved = existsSync(savedLoginPath());
      removeSavedLogin();
      note(wasSaved ? "Logged out. The token itself works until it is revoked." : "There was no saved login.");
      if (process.env.TOME_TOKEN) note("TOME_TOKEN is still set, and commands will use it.");
    });
}

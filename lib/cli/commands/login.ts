import type { Command } from "commander";
import { UsageError } from "../failure.ts";
import { examples } from "../options.ts";
import { ask } from "../prompt.ts";

async function readToken(): Promise<string> {
  if (process.stdin.isTTY) return ask("Token: ", { secret: true });
  const { text } = await import("node:stream/consumers");
  return (await text(process.stdin)).trim();
}

export function registerLogin(program: Command): void {
  program
    .command("login")
    .description("save a server's address and your token")
    .argument("<url>", "the server's address")
    .addHelpText(
      "after",
      examples("tome login https://tome.example.com", "tome login https://tome.example.com < token.txt"),
    )
    .action(async (address: string) => {
      const { parseServerUrl } = await import("../../sdk/settings.ts");
      const { saveLogin } = await import("../save-login.ts");
      const url = parseServerUrl(address);
      const token = (await readToken()) || process.env.TOME_TOKEN;
      if (!token) throw new UsageError("No token was given.", "Type it at the prompt, or pipe it to standard input.");
      await saveLogin({ url, token });
    });
}

import { fstatSync } from "node:fs";
import type { Command } from "commander";
import { UsageError } from "../failure.ts";
import { examples } from "../options.ts";
import { ask } from "../prompt.ts";

interface Options {
  browser?: boolean;
  withToken?: boolean;
  open: boolean;
}

async function readToken(): Promise<string> {
  const { text } = await import("node:stream/consumers");
  const given = process.stdin.isTTY ? await ask("Token: ", { secret: true }) : await text(process.stdin);
  const token = given.trim() || process.env.TOME_TOKEN;
  if (token) return token;
  throw new UsageError("No token was given.", "Pipe one to standard input, or add --browser to sign in there.");
}

/** A terminal, or /dev/null, brings no token. */
function usesBrowser({ browser, withToken, open }: Options): boolean {
  if (withToken) return false;
  return browser || !open || process.stdin.isTTY || (fstatSync(0).isCharacterDevice() && !process.env.TOME_TOKEN);
}

export function registerLogin(program: Command): void {
  program
    .command("login")
    .description("sign in through a browser, or with a token on standard input")
    .argument("<url>", "the server's address")
    .option("--browser", "use a browser even when standard input is a pipe")
    .option("--no-open", "only print the link for the browser")
    .option("--with-token", "ask for a token instead")
    .addHelpText(
      "after",
      examples("tome login https://tome.example.com", "tome login https://tome.example.com < token.txt"),
    )
    .action(async (address: string, options: Options) => {
      const { parseServerUrl } = await import("../../sdk/settings.ts");
      const { saveLogin } = await import("../save-login.ts");
      const { tokenFromBrowser } = await import("../browser-login.ts");
      const url = parseServerUrl(address);
      await saveLogin({ url, token: await (usesBrowser(options) ? tokenFromBrowser(url, options) : readToken()) });
    });
}

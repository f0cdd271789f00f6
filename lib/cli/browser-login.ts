import { hostname } from "node:os";
import { ApiClient } from "../client/api-client.ts";
import { MINUTE, SECOND, sleep } from "../core/time.ts";
import { nodeTransport } from "../sdk/node-transport.ts";
import { CommandError } from "./failure.ts";
import { openBrowser } from "./open-browser.ts";
import { note } from "./terminal.ts";

const PATIENCE = 10 * MINUTE;

/** Gets a token by having the person approve a code in any browser, on this machine or another. */
export async function tokenFromBrowser(url: string, { open }: { open: boolean }): Promise<string> {
  const { access } = new ApiClient({ url, transport: nodeTransport });
  const { code, secret } = await access.startLogin({ retries: 1 });
  const link = `${url}/authorize?${new URLSearchParams({ code })}`;
  const opened = open && (await openBrowser(link));
  note(opened ? "Approve the sign-in in your browser:" : "Open this in a browser, on any machine:");
  note(`  ${link}`);
  note(`Check that it shows the code ${code}. Waiting…`);

  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await sleep(SECOND)) {
    const { token } = await access.claimLogin({ secret, host: hostname() });
    if (token) return token;
  }
  throw new CommandError("Nobody approved the sign-in within ten minutes.", { hint: "Run `tome login` again." });
}

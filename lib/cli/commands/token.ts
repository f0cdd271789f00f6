import type { Command } from "commander";
import { limitedPages } from "../../client/pages.ts";
import { quoted } from "../../core/format.ts";
import type { Role } from "../../core/roles.ts";
import { SECOND } from "../../core/time.ts";
import type { TokenInfo } from "../../core/wire/tokens.ts";
import { parseDuration, roleOption } from "../access-options.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, examples, repeated } from "../options.ts";
import { type ReportOptions, report, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";
import { note, printLines } from "../terminal.ts";
import { ScopeWords } from "../token-scope.ts";

interface CreateOptions extends EnvOptions, ReportOptions {
  role: Role;
  volume?: string[];
  expires?: number;
}

async function create(name: string, options: CreateOptions): Promise<void> {
  const { role, env: environment, volume: volumes, expires } = options;
  const client = await connect();
  const terms = { name, role, environment, volumes, expiresInSeconds: expires && expires / SECOND };
  const token = await client.access.createToken(terms, client.environment);
  await report(token, options, async () => {
    await printLines([token.secret]);
    const scopes = new ScopeWords(client);
    await scopes.learn([token]);
    const until = token.expiresAt ? ` until ${formatTime(token.expiresAt)}` : "";
    note(`Created ${quoted(name)}: ${role} on ${scopes.describe(token)}${until}. It is shown only this once.`);
    note("It ends when the token that made it is revoked or expires.");
  });
}

async function list(options: ReportOptions): Promise<void> {
  const client = await connect();
  const scopes = new ScopeWords(client);
  const printTable = tablePrinter<TokenInfo>([
    { title: "Name", cell: ({ name, current }) => (current ? `${name} (this one)` : name) },
    { title: "Owner", cell: ({ owner }) => owner },
    { title: "Role", cell: ({ role }) => role ?? "none" },
    { title: "Scope", cell: (token) => scopes.describe(token) },
    { title: "Expires", cell: ({ expiresAt }) => (expiresAt ? formatTime(expiresAt) : "never") },
    { title: "Last used", cell: ({ usedAt }) => (usedAt ? formatTime(usedAt) : "never") },
    { title: "Id", cell: ({ id }) => id },
  ]);
  const pages = limitedPages((page) => client.access.tokens(page));
  await reportList(pages, options, {
    whenEmpty: "No tokens.",
    async forPeople(tokens) {
      await scopes.learn(tokens);
      await printTable(tokens);
    },
  });
}

export function registerToken(program: Command): void {
  const token = program
    .command("token")
    .description("create, list and revoke tokens")
    .addHelpText("after", examples("tome token create ci --role editor --expires 90d", "tome token revoke ci"));

  reporting(token.command("create").addOption(roleOption()))
    .description("create a token and print its secret")
    .argument("<name>", "what it is for")
    .option("-e, --env <name>", "limit it to this environment")
    .option("--volume <volume>", "limit it to this volume (repeatable)", repeated)
    .option("--expires <duration>", "how long it lasts, such as 12h or 90d", parseDuration)
    .addHelpText("after", examples("tome token create trainer --role editor --volume runs --expires 30d"))
    .action(create);

  reporting(token.command("list"))
    .description("list your tokens, or everyone's for an admin")
    .addHelpText("after", examples("tome token list"))
    .action(list);

  token
    .command("revoke")
    .description("end a token, and every token and sign-in made with it")
    .argument("<name>", "its name or id")
    .addHelpText("after", examples("tome token revoke trainer"))
    .action(async (name: string) => {
      await (await connect()).access.revokeToken(name);
      note(`Revoked ${quoted(name)}.`);
    });
}

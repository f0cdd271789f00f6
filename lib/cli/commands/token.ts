import type { Command } from "commander";
import { limitedPages } from "../../client/pages.ts";
import { formatCount, quoted } from "../../core/format.ts";
import type { Role } from "../../core/roles.ts";
import { SECOND } from "../../core/time.ts";
import type { TokenInfo } from "../../core/wire/tokens.ts";
import { parseDuration, roleOption } from "../access-options.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, examples, repeated } from "../options.ts";
import { type ReportOptions, report, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";
import { note, printLines } from "../terminal.ts";

interface CreateOptions extends EnvOptions, ReportOptions {
  role: Role;
  volume?: string[];
  expires?: number;
}

function describeScope({ environment, volumes }: TokenInfo): string {
  const some = volumes && (volumes.length === 1 ? volumes[0] : formatCount(volumes.length, "volume"));
  return [some, environment].filter(Boolean).join(" in ") || "everything";
}

async function create(name: string, options: CreateOptions): Promise<void> {
  const { role, env: environment, volume: volumes, expires } = options;
  const client = await connect();
  const terms = { name, role, environment, volumes, expiresInSeconds: expires && expires / SECOND };
  const token = await client.access.createToken(terms, client.environment);
  await report(token, options, async () => {
    await printLines([token.secret]);
    const until = token.expiresAt ? ` until ${formatTime(token.expiresAt)}` : "";
    note(`Created ${quoted(name)}: ${role} on ${describeScope(token)}${until}. It is shown only this once.`);
    note("It ends when the token that made it is revoked or expires.");
  });
}

async function list(options: ReportOptions): Promise<void> {
  const { access } = await connect();
  await reportList(
    limitedPages((page) => access.tokens(page)),
    options,
    {
      whenEmpty: "No tokens.",
      forPeople: tablePrinter<TokenInfo>([
        { title: "Name", cell: ({ name, current }) => (current ? `${name} (this one)` : name) },
        { title: "Owner", cell: ({ owner }) => owner },
        { title: "Role", cell: ({ role }) => role ?? "none" },
        { title: "Scope", cell: describeScope },
        { title: "Expires", cell: ({ expiresAt }) => (expiresAt ? formatTime(expiresAt) : "never") },
        { title: "Last used", cell: ({ usedAt }) => (usedAt ? formatTime(usedAt) : "never") },
        { title: "Id", cell: ({ id }) => id },
      ]),
    },
  );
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

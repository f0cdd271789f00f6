import { Argument, type Command } from "commander";
import { limitedPages } from "../../client/pages.ts";
import { quoted } from "../../core/format.ts";
import { ROLES, type Role } from "../../core/roles.ts";
import type { PersonChanges, PersonInfo } from "../../core/wire/people.ts";
import { roleOption } from "../access-options.ts";
import { connect } from "../connect.ts";
import { examples, yesOption } from "../options.ts";
import { confirm } from "../prompt.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";
import { note, printLines } from "../terminal.ts";

async function list(options: ReportOptions): Promise<void> {
  const { access } = await connect();
  const forPeople = tablePrinter<PersonInfo>([
    { title: "Name", cell: ({ name }) => name },
    { title: "Role", cell: ({ role }) => role ?? "none" },
    { title: "Role from", cell: ({ roleFrom }) => roleFrom },
    { title: "Last sign-in", cell: ({ signedInAt }) => (signedInAt ? formatTime(signedInAt) : "never") },
  ]);
  const pages = limitedPages((page) => access.people(page));
  await reportList(pages, options, { forPeople });
}

export function registerPeople(program: Command): void {
  const people = program
    .command("people")
    .description("list, add and remove people, and set their roles")
    .addHelpText("after", examples("tome people add NAME --role editor", "tome people token NAME"));
  const command = (usage: string, description: string, example: string) =>
    people
      .command(usage)
      .description(description)
      .addHelpText("after", examples(`tome people ${example}`));

  reporting(command("list", "list people", "list")).action(list);

  command("add <name>", "add a person; an email address lets them use single sign-on", "add NAME --role editor")
    .addOption(roleOption())
    .action(async (name: string, { role }: { role: Role }) => {
      const person = await (await connect()).access.addPerson({ name, role });
      note(`Added ${quoted(person.name)} (${role}). \`tome people token\` gives them a token.`);
    });

  command("token <name>", "print a token for a person to sign in with", "token NAME").action(async (name: string) => {
    await printLines([(await (await connect()).access.createPersonalToken(name)).secret]);
  });

  command("role <name>", "set a person's role; none suspends them, provider follows single sign-on", "role NAME viewer")
    .addArgument(new Argument("<role>").choices([...ROLES, "none", "provider"]))
    .action(async (name: string, role: PersonChanges["role"]) => {
      const person = await (await connect()).access.changePerson(name, { role });
      note(`${quoted(person.name)} now has ${person.role ? `the ${person.role} role` : "no access"}.`);
    });

  command("remove <name>", "remove a person with their tokens", "remove NAME")
    .addOption(yesOption())
    .action(async (name: string, options: { yes?: boolean }) => {
      await confirm(`Remove ${quoted(name)} and revoke their tokens?`, options);
      await (await connect()).access.removePerson(name);
      note(`Removed ${quoted(name)}.`);
    });
}

import { CommandError, EXIT } from "./failure.ts";
import { printable } from "./terminal.ts";

/** Reads one line from the terminal. A `secret` is not shown as it is typed. */
export async function ask(question: string, { secret = false } = {}): Promise<string> {
  const { createInterface } = await import("node:readline");
  const prompt = printable(question);
  const terminal = createInterface({
    input: process.stdin,
    output: secret ? undefined : process.stderr,
    terminal: true,
  });
  if (secret) process.stderr.write(prompt);
  let answered = false;
  try {
    return await new Promise((resolve, reject) => {
      terminal.on("SIGINT", () => reject(new CommandError("Interrupted.", { exitCode: EXIT.interrupted })));
      terminal.on("close", () => resolve(""));
      terminal.question(prompt, (answer) => {
        answered = true;
        resolve(answer.trim());
      });
    });
  } finally {
    terminal.close();
    if (secret || !answered) process.stderr.write("\n");
  }
}

/** Goes on only if the person agrees, or passed `--yes`. */
export async function confirm(question: string, { yes }: { yes?: boolean }): Promise<void> {
  if (yes) return;
  if (!process.stdin.isTTY) {
    throw new CommandError(`There is no terminal to ask: ${question}`, {
      hint: "Add --yes to go ahead without asking.",
    });
  }
  if (!/^y(es)?$/i.test(await ask(`${question} [y/N] `))) throw new CommandError("Cancelled; nothing was changed.");
}

import { Argument, type Command } from "commander";
import { examples } from "../options.ts";
import { printLines } from "../terminal.ts";

export function registerCompletion(program: Command): void {
  program
    .command("completion")
    .description("print the completion script for a shell")
    .addArgument(new Argument("<shell>").choices(["bash", "zsh", "fish"]))
    .addHelpText(
      "after",
      examples(
        "source <(tome completion bash)   # in ~/.bashrc",
        "source <(tome completion zsh)    # in ~/.zshrc, after compinit",
        "tome completion fish | source    # in ~/.config/fish/config.fish",
      ),
    )
    .action(async (shell: string) => {
      const { COMPLETION_SCRIPTS } = await import("../completion-scripts.ts");
      await printLines([COMPLETION_SCRIPTS[shell] ?? ""]);
    });

  program
    .command("__complete", { hidden: true })
    .argument("[words...]")
    .action(async (words: string[]) => {
      const { complete } = await import("../complete.ts");
      await printLines(await complete(program, words));
    });
}

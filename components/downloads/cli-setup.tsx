import { ChevronRight } from "lucide-react";
import { SERVER_URL } from "@/components/api/client.ts";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { shellQuote } from "@/lib/core/commands.ts";

const CLI_URL = `${SERVER_URL}/api/cli/tome.mjs`;

// Node needs the extension to read the file as a module, so the command is a link to it.
const INSTALL = `(mkdir -p ~/.local/bin && cd ~/.local/bin &&
 curl -fsSO ${shellQuote(CLI_URL)} &&
 chmod +x tome.mjs && ln -sf tome.mjs tome)`;

/** How to get the CLI from this server and sign it in. */
export function CliSetup() {
  return (
    <ol className="flex flex-col gap-3 text-left text-muted">
      <li className="flex flex-col gap-1.5">
        <p>
          Install it in a folder on your PATH. It is{" "}
          <a href={CLI_URL} download className="link">
            one file
          </a>{" "}
          that needs only Node 20.19 or later.
        </p>
        <CodeLine code={INSTALL} label="Copy the install command" />
      </li>
      <li className="flex flex-col gap-1.5">
        <p>Sign in to this server.</p>
        <CodeLine code={`tome login ${shellQuote(SERVER_URL)}`} label="Copy the sign-in command" />
      </li>
    </ol>
  );
}

export function CliSetupDisclosure() {
  return (
    <details className="group">
      <summary className="flex w-fit list-none items-center gap-1 rounded-sm font-medium text-muted hover:text-fg">
        <ChevronRight className="size-3.5 group-open:rotate-90" />
        Get the CLI and sign in
      </summary>
      <div className="pt-3">
        <CliSetup />
      </div>
    </details>
  );
}

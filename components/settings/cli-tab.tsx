import { SERVER_URL } from "@/components/api/client.ts";
import { CliSetup } from "@/components/downloads/cli-setup.tsx";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { Section } from "@/components/ui/page.tsx";
import { shellQuote } from "@/lib/core/commands.ts";

export function CliTab() {
  return (
    <div className="max-w-4xl">
      <Section title="Get the CLI" description="It moves files of any size, mounts volumes, and resumes by itself.">
        <CliSetup />
      </Section>
      <Section title="In a job" description="With a token in the environment, the CLI and the SDK need no sign-in.">
        <CodeLine code={`export TOME_URL=${shellQuote(SERVER_URL)}\nexport TOME_TOKEN=YOUR_TOKEN`} />
      </Section>
      <Section title="HTTP API" description="Everything that this dashboard does.">
        <CodeLine code={`curl -H "Authorization: Bearer $TOME_TOKEN" ${shellQuote(`${SERVER_URL}/api/v1/volumes`)}`} />
        <p className="text-muted">
          The{" "}
          <a className="link" href={`${SERVER_URL}/api/docs`}>
            API reference
          </a>{" "}
          lists every route, and comes as an{" "}
          <a className="link" href={`${SERVER_URL}/api/v1/openapi.json`}>
            OpenAPI document
          </a>{" "}
          too.
        </p>
      </Section>
    </div>
  );
}

import { useState } from "react";
import { SERVER_URL } from "@/components/api/client.ts";
import { CliSetupDisclosure } from "@/components/downloads/cli-setup.tsx";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { Section } from "@/components/ui/page.tsx";
import { Tabs } from "@/components/ui/tabs.tsx";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { volumeSnippets } from "../snippets.ts";

const TABS = [
  { value: "cli", label: "CLI" },
  { value: "sdk", label: "SDK" },
  { value: "curl", label: "curl" },
] as const;

export function ConnectSection({ volume }: { volume: VolumeInfo }) {
  const [tab, setTab] = useState<(typeof TABS)[number]["value"]>("cli");
  return (
    <Section title="Connect" description="Reach this volume from a shell or a program.">
      <Tabs label="Snippets" tabs={TABS} value={tab} onChange={setTab} className="-mt-2.5" panelClassName="pt-3">
        <CodeLine code={volumeSnippets(volume, SERVER_URL)[tab]} label="Copy the snippet" />
      </Tabs>
      <CliSetupDisclosure />
    </Section>
  );
}

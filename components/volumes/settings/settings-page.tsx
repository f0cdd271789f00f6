"use client";

import { useCan } from "@/components/api/session.ts";
import { useVolume, volumeName } from "@/components/api/volumes.ts";
import { Page, PageTitle } from "@/components/ui/page.tsx";
import { AboutSection } from "./about-section.tsx";
import { ConnectSection } from "./connect-section.tsx";
import { DangerSection } from "./danger-section.tsx";
import { LabelsSection } from "./labels-section.tsx";
import { LimitsSection } from "./limits-section.tsx";
import { MountsSection } from "./mounts-section.tsx";
import { UsageSection } from "./usage-section.tsx";

export function VolumeSettingsPage() {
  const volume = useVolume();
  const admin = useCan("admin");
  return (
    <Page width="narrow">
      <PageTitle parts={["Settings", volumeName(volume)]} />
      <AboutSection volume={volume} />
      <UsageSection volume={volume} />
      <LimitsSection volume={volume} />
      <LabelsSection volume={volume} />
      <MountsSection volume={volume} />
      <ConnectSection volume={volume} />
      {admin && <DangerSection volume={volume} />}
    </Page>
  );
}

import type { ReactNode } from "react";
import { VolumeFrame } from "@/components/volumes/volume-frame.tsx";

export default function VolumeLayout({ children }: { children: ReactNode }) {
  return <VolumeFrame>{children}</VolumeFrame>;
}

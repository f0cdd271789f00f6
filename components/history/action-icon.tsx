import clsx from "clsx";
import {
  Copy,
  Link2,
  type LucideIcon,
  RotateCcw,
  SquareArrowRight,
  SquareDot,
  SquareMinus,
  SquarePlus,
} from "lucide-react";
import type { Action } from "@/lib/core/wire/history.ts";

const LOOKS: Record<Action["action"], [LucideIcon, string]> = {
  added: [SquarePlus, "text-success"],
  modified: [SquareDot, "text-warning"],
  removed: [SquareMinus, "text-danger"],
  moved: [SquareArrowRight, "text-muted"],
  copied: [Copy, "text-muted"],
  linked: [Link2, "text-muted"],
  restored: [RotateCcw, "text-accent"],
};

export function ActionIcon({ action, className }: { action: Action["action"]; className?: string }) {
  const [Icon, colour] = LOOKS[action];
  return <Icon className={clsx(colour, className)} />;
}

import { InvalidArgumentError, Option } from "commander";
import { ROLES } from "../core/roles.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../core/time.ts";

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY, y: 365 * DAY };

/** `90d` or `1h30m`, in milliseconds. */
export function parseDuration(text: string): number {
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?)([smhdwy])/gy)];
  const total = parts.reduce((sum, [, amount, unit = ""]) => sum + Number(amount) * (UNITS[unit] ?? 0), 0);
  if (total > 0 && parts.map(([part]) => part).join("") === text) return total;
  throw new InvalidArgumentError("Give a number and a unit (s, m, h, d, w or y), such as 12h or 90d.");
}

export function roleOption(): Option {
  return new Option("--role <role>", "viewers read, editors also write, admins also manage")
    .choices(ROLES)
    .makeOptionMandatory();
}

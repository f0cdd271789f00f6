import { formatNumber } from "../../lib/core/format.ts";

export type Unit = "s" | "/s" | "MiB" | "kB";

export interface Result {
  work: string;
  unit: Unit;
  tome: number;
  /** What the targets are multiples of. Without it they are in `unit`. */
  against?: [label: string, value: number];
  must?: number;
  aim?: number;
}

function show(value: number, unit: Unit): string {
  if (unit === "s") return value < 0.1 ? `${(value * 1000).toPrecision(3)} ms` : `${value.toPrecision(3)} s`;
  const number = value < 20 ? value.toFixed(1) : formatNumber(Math.round(value));
  return unit === "/s" ? `${number}/s` : `${number} ${unit}`;
}

export const HEADER = "| Work | Tome | Against | Ratio | Must | Aim | Met |\n|---|---|---|---|---|---|---|";

export function tableRow({ work, unit, tome, against, must, aim }: Result): string {
  const figure = against ? tome / against[1] : tome;
  const meets = (target?: number) => target !== undefined && (unit === "/s" ? figure >= target : figure <= target);
  const target = (value?: number) =>
    value === undefined ? "" : against ? `${Number(value.toPrecision(2))}×` : `${value} ${unit}`;
  const verdict = meets(aim) ? "aim" : meets(must) ? "must" : must === undefined && aim === undefined ? "" : "**no**";
  const comparison = against
    ? [`${against[0]}: ${show(against[1], unit)}`, `${figure.toPrecision(figure < 10 ? 2 : 3)}×`]
    : ["", ""];
  return `| ${[work, show(tome, unit), ...comparison, target(must), target(aim), verdict].join(" | ")} |`;
}

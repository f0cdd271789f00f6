import { sumOf } from "../../core/collections.ts";
import { elementCount } from "../values.ts";
import type { Tensor } from "./model.ts";

/** Tensors whose names differ only in their numbers, and that have one shape. */
export interface TensorGroup {
  /** The name below its section's, with `*` for any further number, such as an expert's. */
  name: string;
  shape: number[];
  dtypes: string[];
  count: number;
  parameters: number;
}

/** A stack of numbered layers, or a run of tensors outside any stack. */
export interface Section {
  /** What comes before the layer's number; empty outside a stack. */
  prefix: string;
  /** The layers' numbers, in order. */
  layers: number[];
  groups: TensorGroup[];
  parameters: number;
}

export interface DtypeShare {
  dtype: string;
  parameters: number;
  bytes: number;
}

/** "8.03B", as model cards put it. */
export function formatParameters(count: number): string {
  const rounded = Number(count.toPrecision(3));
  const power = Math.min(4, Math.floor((String(BigInt(rounded)).length - 1) / 3));
  return power === 0 ? String(count) : `${Number((rounded / 1000 ** power).toPrecision(3))}${" KMBT"[power]}`;
}

/** The dtypes, the one with the most parameters first. */
export function dtypeShares(tensors: Tensor[]): DtypeShare[] {
  const shares = new Map<string, DtypeShare>();
  for (const { dtype, shape, bytes } of tensors) {
    const share = shares.get(dtype) ?? { dtype, parameters: 0, bytes: 0 };
    share.parameters += elementCount(shape);
    share.bytes += bytes;
    shares.set(dtype, share);
  }
  return [...shares.values()].sort((a, b) => b.parameters - a.parameters);
}

// Files list tensors by name or by size, so a model's ends are known only by what they are called.
const INPUT = /embed|embd|\b(wte|wpe)\b/;
const OUTPUT = /(^|\.)(lm_head|output|head|classifier)\./;
const rankOf = ({ prefix, groups }: Section) => (prefix ? 1 : groups.some(({ name }) => INPUT.test(name)) ? 0 : 2);

/** A model's outline: thousands of tensors as the few that each layer repeats. */
export function outline(tensors: Tensor[]): Section[] {
  const sections = new Map<string, { prefix: string; layers: Set<number>; groups: Map<string, TensorGroup> }>();
  for (const { name: fullName, dtype, shape } of tensors) {
    const [, prefix = "", layer, rest = fullName] = /^(.+?[._/])(\d+)[._/](.+)$/s.exec(fullName) ?? [];
    const sectionKey = prefix ? `stack ${prefix}` : INPUT.test(fullName) ? "input" : "other";
    const section = sections.get(sectionKey) ?? { prefix, layers: new Set<number>(), groups: new Map() };
    sections.set(sectionKey, section);
    if (layer) section.layers.add(Number(layer));

    const name = prefix ? rest.replace(/(?<=^|\.)\d+(?=\.)/g, "*") : rest;
    const key = `${shape} ${name}`;
    const group: TensorGroup = section.groups.get(key) ?? { name, shape, dtypes: [], count: 0, parameters: 0 };
    section.groups.set(key, group);
    if (!group.dtypes.includes(dtype)) group.dtypes.push(dtype);
    group.count++;
    group.parameters += elementCount(shape);
  }
  return [...sections.values()]
    .map(({ prefix, layers, groups }) => ({
      prefix,
      layers: [...layers].sort((a, b) => a - b),
      groups: [...groups.values()].sort((a, b) => (prefix ? 0 : +OUTPUT.test(a.name) - +OUTPUT.test(b.name))),
      parameters: sumOf([...groups.values()], ({ parameters }) => parameters),
    }))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** Sorted numbers as "0–3, 7". */
export function formatRanges(numbers: number[]): string {
  const starts = numbers.filter((number, index) => numbers[index - 1] !== number - 1);
  const ends = numbers.filter((number, index) => numbers[index + 1] !== number + 1);
  return starts.map((start, index) => (start === ends[index] ? start : `${start}–${ends[index]}`)).join(", ");
}

import { sumOf } from "../../core/collections.ts";
import type { Model } from "./model.ts";

const MOST_SHARDS = 1000;

/** For a file named like `model-00002-of-00004.safetensors`: its number, and the paths of all four. */
export function shardsOf(path: string): { number: number; paths: string[] } | undefined {
  const [, prefix, number, suffix, total] = /^(.*-)(\d+)(-of-(\d+)\.[^./]+)$/s.exec(path) ?? [];
  const count = Number(total);
  if (!number || count < 2 || count > MOST_SHARDS || Number(number) < 1 || Number(number) > count) return undefined;
  const pathOf = (index: number) => `${prefix}${String(index + 1).padStart(number.length, "0")}${suffix}`;
  return { number: Number(number), paths: Array.from({ length: count }, (_, index) => pathOf(index)) };
}

/** The model that shards make together. The first one's metadata wins, since GGUF keeps the real one there. */
export function joinShards(shards: Model[]): Model {
  const lastFirst = shards.toReversed();
  return {
    format: shards[0]?.format ?? "",
    tensors: shards.flatMap(({ tensors }) => tensors),
    parameterCount: sumOf(shards, ({ parameterCount }) => parameterCount),
    metadata: Object.fromEntries([...shards, ...lastFirst].flatMap(({ metadata }) => Object.entries(metadata))),
    listLengths: Object.fromEntries(lastFirst.flatMap(({ listLengths }) => Object.entries(listLengths))),
    notes: shards.flatMap(({ notes }) => notes),
  };
}

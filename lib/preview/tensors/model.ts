import { formatBytes } from "../../core/format.ts";
import type { Value } from "../values.ts";

export interface Tensor {
  name: string;
  dtype: string;
  shape: number[];
  /** The bytes that its values take in the file. */
  bytes: number;
}

export interface Model {
  /** "safetensors", or "GGUF" and its version. */
  format: string;
  tensors: Tensor[];
  parameterCount: number;
  metadata: Record<string, Value>;
  /** The full length of each list in `metadata` of which only the first items were kept. */
  listLengths: Record<string, number>;
  notes: string[];
}

/** A sound header is worth showing even when the weights after it are incomplete, as after a broken download. */
export function missingDataNotes(needed: number, size: number): string[] {
  if (needed <= size) return [];
  return [`This file is damaged: it is cut short, ${formatBytes(needed - size)} before the end of its last tensor.`];
}

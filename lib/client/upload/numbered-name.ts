import { LIMITS } from "../../core/limits.ts";
import { baseName, utf8Length } from "../../core/paths.ts";
import type { Item } from "./items.ts";

/** "model (2).tar.gz" for "model.tar.gz", shortened if it would pass the limit on names. */
export function numberedName({ origin, type }: Pick<Item, "origin" | "type">, number: number): string {
  const name = baseName(origin);
  const extension = (type === "file" && /(?<=.)(\.tar)?\.\w{1,12}$/i.exec(name)?.[0]) || "";
  const ending = ` (${number})${extension}`;
  const stem = [...name.slice(0, name.length - extension.length)];
  while (utf8Length(stem.join("") + ending) > LIMITS.nameBytes) stem.pop();
  return stem.join("") + ending;
}

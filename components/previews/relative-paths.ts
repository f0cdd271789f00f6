import { decodeLeniently } from "@/components/api/urls.ts";
import { parentPath, parsePath } from "@/lib/core/paths.ts";

/** The path that `relative` names as seen from a file, or nothing when that is outside the volume. */
export function resolveBeside(file: string, relative: string): string | undefined {
  try {
    return parsePath(relative.startsWith("/") ? relative : `${parentPath(file)}/${relative}`);
  } catch {
    return undefined;
  }
}

/** The same for an address in a document; nothing when it leads to another site. */
export function resolveAddress(file: string, address: string): string | undefined {
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(address)) return undefined;
  return resolveBeside(file, decodeLeniently(address.replace(/[?#].*/s, "")));
}

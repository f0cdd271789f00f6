import { type ReactNode, useEffect, useMemo, useState } from "react";
import { startParser } from "./parser/start-parser.ts";
import { type Previewed, PreviewedContext } from "./previewed.ts";

/** Gives its children a file, and a parser that lives as long as they do. Key it by the volume and the path. */
export function PreviewedFile({ volume, entry, at, children }: Omit<Previewed, "parser"> & { children: ReactNode }) {
  const [parser] = useState(() => startParser(volume.id));
  useEffect(() => () => parser.stop(), [parser]);
  const previewed = useMemo(() => ({ volume, entry, at, parser }), [volume, entry, at, parser]);
  return <PreviewedContext value={previewed}>{children}</PreviewedContext>;
}

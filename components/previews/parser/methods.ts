import { createReaders, type FileRef, type OpenFile } from "@/lib/preview/readers.ts";
import { encode } from "@/lib/preview/text/encode.ts";
import type { Encoding } from "@/lib/preview/text/encodings.ts";

/** The readers, and the work that only the dashboard needs done off its own thread. */
export function createMethods(open: OpenFile) {
  const documents = () => import("../markup/documents.ts");
  return {
    ...createReaders(open),
    encode: async (text: string, encoding: Encoding, byteOrderMark: boolean) => encode(text, encoding, byteOrderMark),
    markdown: async (file: FileRef) => (await documents()).renderMarkdown(open(file)),
    renderedNotebook: async (file: FileRef) => (await documents()).renderNotebook(open(file)),
  };
}

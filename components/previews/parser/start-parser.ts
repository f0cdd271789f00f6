import { api } from "@/components/api/client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { UnavailableError } from "@/lib/core/errors.ts";
import { Parser } from "@/lib/preview/worker/parser.ts";
import type { createMethods } from "./methods.ts";

export type BrowserParser = Parser<ReturnType<typeof createMethods>>;

export function startParser(volumeId: string): BrowserParser {
  return new Parser({
    read: ({ path, at, etag }, range, signal) =>
      whileSignedIn(() => api.volume(volumeId).readFile(path, { range, at, ifMatch: etag, signal })),
    start(receive, fail) {
      const worker = new Worker(new URL("./parser.worker.ts", import.meta.url));
      worker.onmessage = (event) => receive(event.data);
      worker.onerror = () => fail(new UnavailableError("The preview could not start.", { hint: "Reload the page." }));
      return { send: (message) => worker.postMessage(message), stop: () => worker.terminate() };
    },
  });
}

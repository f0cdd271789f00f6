import type { OpenFile } from "../readers.ts";
import { rangeSource } from "../source.ts";
import { answer, Requests, type ToHost, type ToParser } from "./messages.ts";

export type Methods = Record<string, (...args: never[]) => Promise<unknown>>;

/** The parser's side. It gives the function that receives the host's messages. */
export function serveParser(createMethods: (open: OpenFile) => Methods, send: (message: ToHost) => void) {
  const reads = new Requests();
  const methods = createMethods((file) =>
    rangeSource(file.size, (start, end) => reads.ask((id) => send({ type: "read", id, file, start, end }))),
  );
  return async (message: ToParser): Promise<void> => {
    if (message.type === "answer") return reads.settle(message);
    send(await answer(message.id, async () => methods[message.method]?.(...(message.args as never[]))));
  };
}

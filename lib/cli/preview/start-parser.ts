import { fork } from "node:child_process";
import type { VolumeClient } from "../../client/volume-client.ts";
import { oversized } from "../../preview/problems.ts";
import type { Readers } from "../../preview/readers.ts";
import { Parser } from "../../preview/worker/parser.ts";

const HEAP_MIB = 1024;

/** A process and not a thread, because V8 may end the whole process when a thread runs out of memory. */
export function startParser(volume: VolumeClient, at: number, command: string): Parser<Readers> {
  return new Parser({
    read: ({ path }, range, signal) => volume.readFile(path, { at, range, signal }),
    start(receive, fail) {
      const child = fork(process.argv[1] ?? "", [command], {
        execArgv: [`--max-old-space-size=${HEAP_MIB}`],
        serialization: "advanced",
        stdio: ["ignore", "ignore", "ignore", "ipc"],
      });
      const stop = () => child.kill("SIGKILL");
      process.once("exit", stop);
      child.on("message", receive).on("error", fail);
      child.on("exit", (code) =>
        fail(
          code === null
            ? oversized("reading it ran out of memory")
            : new Error(`The parser ended with status ${code}.`),
        ),
      );
      // A message that finds the process gone needs no error of its own: the exit gives the cause.
      return { send: (message) => child.send(message, () => {}), stop };
    },
  });
}

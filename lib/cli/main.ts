import { EXIT, reportFailure } from "./failure.ts";
import { createProgram } from "./program.ts";

// A command that has something to finish listens too. Once its listener is spent, Ctrl-C ends the process at once.
process.on("SIGINT", () => {
  if (process.listenerCount("SIGINT") === 1) process.exit(EXIT.interrupted);
});

// A reader such as `head` has had enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  process.exit(error.code === "EPIPE" ? EXIT.success : reportFailure(error));
});

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = reportFailure(error);
  });

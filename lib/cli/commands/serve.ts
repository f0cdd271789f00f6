import { type Command, InvalidArgumentError } from "commander";
import { examples } from "../options.ts";

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("A port is a number up to 65535; 0 takes any free one.");
}

export function registerServe(program: Command): void {
  program
    .command("serve")
    .description("run the dashboard and the API")
    .option("--port <port>", "the port to listen on", parsePort, 3000)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--data <dir>", "the data folder (default: TOME_DATA, or the user's data directory)")
    .addHelpText("after", examples("tome serve", "tome serve --host 0.0.0.0 --port 8080 --data /srv/tome"))
    .action(async (options: { port: number; host: string; data?: string }) => {
      const { serve } = await import("../../server/serve.ts");
      await serve(options);
      // Next.js leaves timers running.
      process.exit();
    });
}

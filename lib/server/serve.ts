import { KiB } from "../core/limits.ts";
import { withBuiltBasePath } from "./base-path.ts";
import { type Address, listen } from "./http-server.ts";
import { openRuntime } from "./runtime.ts";
import { readSettings } from "./settings.ts";
import { welcome } from "./welcome.ts";

/** Runs the whole product until SIGINT or SIGTERM. */
export async function serve({ data, host, port }: Address & { data?: string | undefined }): Promise<void> {
  // By default, each read of 4 KiB or more gets memory of its own, which costs more than the read.
  Buffer.poolSize = 64 * KiB;
  const runtime = await openRuntime(readSettings(withBuiltBasePath(process.env), data));
  const server = await listen(runtime, { host, port });
  try {
    const stopped = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
    process.stderr.write(await welcome(runtime, server.url));
    await stopped;
  } finally {
    await server.close();
  }
}

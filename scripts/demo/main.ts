import { parseArgs } from "node:util";
import { messageOf } from "../../lib/core/errors.ts";
import { startTestServer } from "../../lib/server/testing/test-server.ts";
import { addDatasets } from "./datasets.ts";
import { addModels } from "./models.ts";
import { addRuns, keepTraining } from "./runs.ts";
import { Studio } from "./studio.ts";

async function demo(): Promise<void> {
  const { values } = parseArgs({
    options: { port: { type: "string", default: "3000" }, "no-build": { type: "boolean" } },
  });
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort());

  // Its data is a temporary folder and it reads no TOME_* setting, so a real installation is never touched.
  const server = await startTestServer({ port: Number(values.port) });
  try {
    console.error("Making sample volumes…");
    const studio = new Studio(server);
    await addDatasets(studio);
    await addModels(studio);
    const runs = await addRuns(studio);
    studio.backdate(0);

    const link = await server.api.createSignInLink();
    console.error(`
The demo is serving at ${server.url}

Sign in with this link, which works once:
  ${server.url}/login#token=${link.token}
For the CLI, in another terminal:
  export TOME_URL=${server.url} TOME_TOKEN=${server.token}
  npx tome list

Ctrl-C stops it and removes its data.`);
    await keepTraining(runs, stop.signal);
  } finally {
    await server.close();
  }
}

await demo().catch((error) => {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
});
// Next.js leaves timers running.
process.exit();

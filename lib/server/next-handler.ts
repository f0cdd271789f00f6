import { messageOf, UnavailableError } from "../core/errors.ts";
import { openRuntime, type Runtime } from "./runtime.ts";
import { readSettings } from "./settings.ts";
import { welcome } from "./welcome.ts";

// On the global object, because `next dev` loads this module again after each edit.
const shared = globalThis as { tomeRuntime?: Promise<Runtime> | undefined };

async function start(): Promise<Runtime> {
  const runtime = await openRuntime(readSettings(process.env));
  process.stderr.write(await welcome(runtime, `http://127.0.0.1:${process.env.PORT ?? 3000}`));
  return runtime;
}

/** The API under `next dev` and `next start`. `tome serve` does not come this way. */
export async function handleApiRequest(request: Request): Promise<Response> {
  shared.tomeRuntime ??= start();
  try {
    return (await shared.tomeRuntime).api.fetch(request);
  } catch (error) {
    shared.tomeRuntime = undefined;
    console.error(`error: ${messageOf(error)}`);
    const problem = new UnavailableError("The server could not start.", { hint: "Its log has the cause." }).toProblem();
    return Response.json(problem, { status: problem.status, headers: { "content-type": "application/problem+json" } });
  }
}

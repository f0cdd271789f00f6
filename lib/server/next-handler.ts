import { messageOf, NotFoundError, type TomeError, UnavailableError } from "../core/errors.ts";

type Answerer = (request: Request) => Promise<Response>;

// On the global object, because Next.js loads this module once for each entry point, and again after each edit.
const shared = globalThis as { tomeApi?: Promise<Answerer | undefined> | undefined };

/** The one API of `next dev` or `next start`. After a failure, which it prints, the next call tries again. */
export function startUnderNext(): Promise<Answerer | undefined> {
  // Imported late: Next.js's build finds some of the server's packages through links, which an installed package lacks.
  shared.tomeApi ??= import("./next-runtime.ts")
    .then(({ openUnderNext }) => openUnderNext())
    .catch((error) => {
      shared.tomeApi = undefined;
      console.error(`error: ${messageOf(error)}${error.hint ? `\nhint: ${error.hint}` : ""}`);
      return undefined;
    });
  return shared.tomeApi;
}

function refusal(error: TomeError): Response {
  const problem = error.toProblem();
  return Response.json(problem, { status: problem.status, headers: { "content-type": "application/problem+json" } });
}

/** The API as a route handler. Under `tome serve`, only an address that names no route comes this way. */
export async function handleApiRequest(request: Request): Promise<Response> {
  if (process.env.TOME_SERVING) {
    const hint = `${process.env.TOME_BASE_PATH ?? ""}/api/docs lists the routes.`;
    return refusal(new NotFoundError("There is no such route.", { hint }));
  }
  const answer = await startUnderNext();
  if (answer) return answer(request);
  return refusal(new UnavailableError("The server could not start.", { hint: "Its log has the cause." }));
}

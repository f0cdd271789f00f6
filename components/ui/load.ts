import { toastError } from "./toast.ts";

/** Runs an action whose code is fetched on first use, and says so if the code cannot be had. */
export async function withModule<Module, Answer>(
  loading: Promise<Module>,
  run: (module: Module) => Answer,
): Promise<Awaited<Answer> | undefined> {
  const module = await loading.catch(() => {
    toastError("Part of the dashboard could not be loaded", "Check the connection, then reload the page.");
  });
  return module ? await run(module) : undefined;
}

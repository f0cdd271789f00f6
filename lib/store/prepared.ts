import type { Compilable, CompiledQuery } from "kysely";
import type { Queries } from "./database.ts";
import { executorOf } from "./queries.ts";

/** Stands in a compiled query for one of its arguments. */
class Placeholder {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/**
 * A query that is compiled once for each place it runs. On the paths that every request takes, building a query
 * costs several times more than running it. `build` may only pass its arguments on as values, never look at them.
 */
export function prepared<Args extends Record<string, string | number | null>, Row>(
  build: (queries: Queries, args: Args) => Compilable<Row>,
): (queries: Queries, args: Args) => Promise<Row[]> {
  const compiled = new WeakMap<Queries, CompiledQuery<Row>>();
  const placeholders = new Proxy({} as Args, { get: (_, name) => new Placeholder(String(name)) });
  return async (queries, args) => {
    let query = compiled.get(queries);
    if (!query) {
      query = build(queries, placeholders).compile();
      compiled.set(queries, query);
    }
    const parameters = query.parameters.map((value) => (value instanceof Placeholder ? args[value.name] : value));
    return (await executorOf(queries)(query.sql, parameters)).rows as Row[];
  };
}

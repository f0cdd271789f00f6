/** Every query key starts with one of these, which is how live updates know what to fetch again. */
export const keys = {
  session: ["session"] as const,
  /** Tokens, people, the audit log and the server's defaults. */
  access: (...parts: unknown[]) => ["access", ...parts],
  /** Fetched again when any volume changes. */
  volumes: (...parts: unknown[]) => ["volumes", ...parts],
  /** Fetched again when this volume changes: a commit, its settings or its mounts. */
  volume: (id: string, ...parts: unknown[]) => ["volume", id, ...parts],
  /** Fetched again after a change made in this tab, but not for every event. */
  usage: (id: string) => ["usage", id],
  /** Never fetched again: `parts` name a commit or an etag. */
  fixed: (id: string, ...parts: unknown[]) => ["fixed", id, ...parts],
};

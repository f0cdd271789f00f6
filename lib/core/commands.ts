import { DEFAULT_ENVIRONMENT } from "./names.ts";

/** One word for a POSIX shell, whatever it holds. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export interface GetCommandOptions {
  /** The volume's name, or its id when it has none. */
  volume: string;
  environment: string;
  paths: string[];
  at?: number | undefined;
}

/** The `tome get` lines that fetch exactly these paths into the current directory. */
export function getCommand({ volume, environment, paths, at }: GetCommandOptions): string {
  const flags = [
    ...(environment === DEFAULT_ENVIRONMENT ? [] : ["--env", environment]),
    ...(at === undefined ? [] : ["--at", String(at)]),
  ];
  // The leading slash keeps a name such as "-x" from being read as a flag.
  return paths.map((path) => ["tome", "get", volume, `/${path}`, ...flags].map(shellQuote).join(" ")).join(" &&\n");
}

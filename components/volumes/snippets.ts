import { shellQuote } from "@/lib/core/commands.ts";
import { DEFAULT_ENVIRONMENT } from "@/lib/core/names.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

export function tomeCommand(environment: string, ...words: string[]): string {
  const flags = environment === DEFAULT_ENVIRONMENT ? [] : ["--env", environment];
  return ["tome", ...words, ...flags].map(shellQuote).join(" ");
}

/** The same first steps with each way of reaching a volume. */
export function volumeSnippets({ id, name, environment }: VolumeInfo, serverUrl: string) {
  const tome = (verb: string, ...words: string[]) => tomeCommand(environment, verb, name ?? id, ...words);
  const options = environment === DEFAULT_ENVIRONMENT ? "" : `, { environment: "${environment}" }`;
  const curl = (flags: string, route: string) =>
    `curl -fsS ${flags}-H "Authorization: Bearer $TOME_TOKEN" \\\n  ${shellQuote(`${serverUrl}/api/v1/volumes/${id}${route}`)}`;
  return {
    cli: [tome("put", "model.bin"), tome("ls"), tome("get", "model.bin", "copy.bin"), tome("mount", "./mnt")].join(
      "\n",
    ),
    sdk: [
      'import { Volume } from "tome-volumes";',
      "",
      `const volume = ${name ? `Volume.fromName("${name}"${options})` : `await Volume.fromId("${id}")`};`,
      'await volume.fs.writeString("notes.txt", "hello");',
      'console.log(await volume.listdir("/"));',
    ].join("\n"),
    curl: [curl("-T model.bin ", "/files/model.bin"), curl("", "/entries"), curl("-O ", "/files/model.bin")].join("\n"),
  };
}

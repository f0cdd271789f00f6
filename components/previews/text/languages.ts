import { LanguageDescription, type LanguageSupport } from "@codemirror/language";
import { languages } from "@codemirror/language-data";
import { baseName } from "@/lib/core/paths.ts";

const JSON_LIKE = /\.(jsonl|ndjson|ipynb|geojson)$/i;

/** A grammar is fetched when first needed. Without it, text is only plain, so a failure is no error. */
async function load(description: LanguageDescription | null): Promise<LanguageSupport | undefined> {
  return description?.load().catch(() => undefined);
}

export function languageOfName(name: string) {
  return load(
    LanguageDescription.matchLanguageName(languages, name) ?? LanguageDescription.matchFilename(languages, `a.${name}`),
  );
}

export function languageOfPath(path: string) {
  if (JSON_LIKE.test(path)) return languageOfName("json");
  const match = (name: string) => LanguageDescription.matchFilename(languages, name);
  return load(match(baseName(path)) ?? match(baseName(path).toLowerCase()));
}

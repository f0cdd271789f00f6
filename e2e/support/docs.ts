import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The code blocks of one language on a page. */
export function examplesIn(page: string, language: string): string[] {
  const fenced = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms");
  const examples = [...readFileSync(inProject(page), "utf8").matchAll(fenced)].map(([, code]) => code);
  if (examples.length === 0) throw new Error(`${page} has no ${language} examples.`);
  return examples;
}

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Module {
  /** The text of each top-level declaration, by its name. */
  declared: Map<string, string>;
  /** Where each imported or re-exported name comes from. */
  imported: Map<string, { file: string; name: string }>;
  exported: string[];
}

const DECLARATION = /^(export )?(?:declare |abstract )*(?:class|interface|type|const|function) (\w+)/;
const LIST = /^(import|export) (?:type )?\{([^}]*)\}(?: from "([^"]*)")?/;

const declarationFile = (from: string, specifier: string) => join(dirname(from), specifier.replace(/\.ts$/, ".d.ts"));

/** Reads what `tsc` emits, where each statement, and nothing else, starts a line with a letter. */
function readModule(file: string): Module {
  const module: Module = { declared: new Map(), imported: new Map(), exported: [] };
  const source = readFileSync(file, "utf8").replace(/^ *\/\*\*.*?\*\/\n/gms, "");
  for (const statement of source.split(/^(?=[a-z])/m)) {
    const [, isExported, declared] = DECLARATION.exec(statement) ?? [];
    const [, keyword, names, from] = LIST.exec(statement) ?? [];
    if (declared) {
      module.declared.set(
        declared,
        (module.declared.get(declared) ?? "") + statement.replace(/^(export |declare )+/, ""),
      );
      if (isExported) module.exported.push(declared);
    } else if (!keyword && !/^import .* from "[^.]/.test(statement)) throw new Error(`${file} has: ${statement}`);
    for (const item of names?.match(/\w[^,]*/g) ?? []) {
      const [name, alias = name] = item
        .replace(/^type /, "")
        .trim()
        .split(" as ");
      if (from?.startsWith(".")) module.imported.set(alias, { file: declarationFile(file, from), name });
      if (keyword === "export") module.exported.push(alias);
    }
  }
  return module;
}

/** An entry point's exports, and every declaration that they lead to, by name and without comments. */
export function publicDeclarations(entry: string): string {
  const found = new Map<string, string>();
  const visit = (file: string, name: string) => {
    if (found.has(`${name} ${file}`)) return;
    const { declared, imported } = readModule(file);
    const origin = imported.get(name);
    if (origin) return visit(origin.file, origin.name);
    const text = declared.get(name) ?? "";
    found.set(`${name} ${file}`, text.replace(/import\("\.[^"]*"\)\./g, ""));
    for (const [, from, used] of text.matchAll(/import\("(\.[^"]*)"\)\.(\w+)/g))
      visit(declarationFile(file, from), used);
    // Not the names of fields and parameters, nor words in strings.
    for (const [used] of text.replace(/"[^"]*"/g, "").matchAll(/(?<![.\w])\w+\b(?!\??[:(])/g)) visit(file, used);
  };
  const exported = [...new Set(readModule(entry).exported)].sort();
  for (const name of exported) visit(entry, name);
  const declarations = [...found.keys()].sort().map((key) => found.get(key));
  return `export {\n${exported.map((name) => `    ${name},\n`).join("")}};\n${declarations.join("")}`;
}

const TOKENS = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|,\s*(?=[)\]}])|(?<=\d)L|[()]|True|False|None/g;
const JSON_WORDS: Record<string, string> = { "(": "[", ")": "]", True: "true", False: "false", None: "null" };

/** Reads the Python dictionary that heads an npy file, by rewriting it as JSON. Nothing is evaluated. */
export function parsePythonLiteral(text: string): unknown {
  const json = text.replace(TOKENS, (token) =>
    /^['"]/.test(token) ? JSON.stringify(token.slice(1, -1).replace(/\\(.)/g, "$1")) : (JSON_WORDS[token] ?? ""),
  );
  return JSON.parse(json);
}

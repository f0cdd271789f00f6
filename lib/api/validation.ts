import { z } from "zod";
import { InvalidArgumentError, LimitExceededError, PathEscapeError } from "../core/errors.ts";
import { formatNumber, quoted } from "../core/format.ts";
import { fieldName } from "../transform/shape.ts";
import type { HttpContext } from "./route.ts";

/** The value as its schema reads it, or an error that names the first field at fault. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, where: string): z.output<Schema> {
  const quick = schema.safeParse(value);
  // Passing options slows every parse down, so they are kept for one that has failed.
  const result = quick.success ? quick : schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues as [z.core.$ZodIssue];
  const field = fieldName(issue.path);
  const subject = field === "" ? `The ${where}` : `${quoted(field)} in the ${where}`;
  const fields = field === "" ? {} : { field };
  if (issue.code === "too_big" && (issue.origin === "array" || issue.origin === "string")) {
    const limit = Number(issue.maximum);
    const unit = issue.origin === "array" ? "items" : "characters";
    throw new LimitExceededError(`${subject} may have at most ${formatNumber(limit)} ${unit}.`, { ...fields, limit });
  }
  if (issue.code === "invalid_type" && issue.input === undefined)
    throw new InvalidArgumentError(`${subject} is missing.`, fields);
  const known = issue.code === "unrecognized_keys" && field === "" && schema instanceof z.ZodObject && schema.shape;
  const hint = known ? `It takes ${Object.keys(known).join(", ")}.` : undefined;
  throw new InvalidArgumentError(`${subject} is not valid: ${reasonFor(issue)}.`, { ...fields, hint });
}

function reasonFor(issue: z.core.$ZodIssue): string {
  if (issue.code === "invalid_key" && issue.issues[0]) return reasonFor(issue.issues[0]);
  if (issue.code === "unrecognized_keys") return `it has no field ${quoted(issue.keys[0] ?? "")}`;
  if (issue.code === "too_big") return `must be at most ${formatNumber(Number(issue.maximum))}`;
  if (issue.code === "too_small" && issue.origin === "number") {
    return `must be ${issue.inclusive ? "at least" : "more than"} ${formatNumber(Number(issue.minimum))}`;
  }
  if (issue.code === "too_small" && issue.minimum === 1) return "must not be empty";
  return issue.message
    .replace(/^Invalid (input: |option: |discriminator value\. )/, "")
    .replace(/^[A-Z]/, (first) => first.toLowerCase());
}

/** A write that passed over a misspelt `env` would change another volume, so it takes only what it knows. */
export function checkQueryNames(schema: z.ZodObject | undefined, query: object): void {
  const known = [...new Set(["env", ...Object.keys(schema?.shape ?? {})])];
  const field = Object.keys(query).find((name) => !known.includes(name));
  if (field === undefined) return;
  throw new InvalidArgumentError(`This route has no query parameter ${quoted(field)}.`, {
    hint: `It takes ${known.join(", ")}.`,
    field,
  });
}

/** Unlike lenient decoders, this never turns a malformed name into a different, valid one. */
export function decodeComponent(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InvalidArgumentError(`${quoted(text)} in the address is not percent-encoded UTF-8.`, {
      hint: 'Write a "%" that is part of a name as %25.',
    });
  }
}

/** The path and query as the client wrote them, where the server lets us see that. */
export function rawTarget(http: HttpContext): { path: string; query: string } {
  const target = (http.env?.incoming?.url ?? http.req.url).replace(/^https?:\/\/[^/]*/, "");
  const mark = target.indexOf("?");
  return mark === -1 ? { path: target, query: "" } : { path: target.slice(0, mark), query: target.slice(mark + 1) };
}

/** URL parsing would resolve these, and so send the request to another route than the one that it names. */
export function checkRawPath(path: string): void {
  if (/(^|[/\\])(\.|%2e){1,2}([/\\]|$)/i.test(path)) {
    throw new PathEscapeError('The address has a "." or ".." segment.', {
      hint: "Resolve the path before you build the URL.",
    });
  }
  if (/[\\#\u0080-\uffff]/.test(path)) {
    throw new InvalidArgumentError('The address has a "\\", a "#" or a character outside ASCII.', {
      hint: "Percent-encode each name.",
    });
  }
}

/** A parameter that is given several times becomes a list. */
export function parseQuery(query: string): Record<string, string | string[]> {
  const values: Record<string, string | string[]> = Object.create(null);
  for (const pair of query.split("&")) {
    if (pair === "") continue;
    const [name = "", ...rest] = pair.split("=").map((part) => decodeComponent(part.replaceAll("+", " ")));
    const earlier = values[name];
    values[name] = earlier === undefined ? rest.join("=") : [earlier, rest.join("=")].flat();
  }
  return values;
}

import { readFile } from "node:fs/promises";
import { z } from "zod";
import { InvalidArgumentError, messageOf, systemCode } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { decodeText } from "../../transform/body.ts";
import { validate } from "../validation.ts";
import { OPERATION_NAMES } from "./operations.ts";

const PATH = /^(?=.)(\/((?!\.+(\/|$))[\w.~-]+|:[A-Za-z_]\w*))*(\/\*[A-Za-z_]\w*)?$/;

const definition = z.strictObject({
  method: z
    .string()
    .toUpperCase()
    .pipe(z.enum(["GET", "POST", "PUT", "PATCH", "DELETE"])),
  path: z.string().regex(PATH, 'must look like "/runs/:run/metrics", and may end in a part like "/*rest"'),
  operation: z.enum(OPERATION_NAMES),
  summary: z.string().optional(),
  requestShape: z.record(z.string(), z.json()).optional(),
  responseShape: z.json().optional(),
});

export type RouteDefinition = z.output<typeof definition>;

export function parseDefinition(value: unknown): RouteDefinition {
  return validate(definition, value, "route");
}

/** The length of the longest start of `text` that is wrong only in ending early. V8 does not always give it. */
function faultOffset(text: string): number {
  const couldGoOn = (length: number) => {
    try {
      JSON.parse(text.slice(0, length));
      return true;
    } catch (error) {
      return /end of JSON/.test(messageOf(error)) || Number(/position (\d+)/.exec(messageOf(error))?.[1]) >= length;
    }
  };
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (couldGoOn(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const offset = faultOffset(text);
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    const reason = offset === text.length ? "it ends too early" : `${quoted(text.charAt(offset))} is not expected`;
    throw new InvalidArgumentError(`The file is not valid JSON at ${place}: ${reason}.`, {
      hint: 'JSON has no comments and no comma after a last item, and a quote inside a string is written \\".',
    });
  }
}

/** The routes of a file, each still to be checked. */
export async function readRoutesFile(file: string): Promise<unknown[]> {
  const bytes = await readFile(file).catch((error) => {
    const reason = systemCode(error) === "ENOENT" ? "it does not exist" : messageOf(error);
    throw new InvalidArgumentError(`The file cannot be read: ${reason}.`);
  });
  const text = decodeText(bytes);
  if (text === undefined || text.includes("\0")) {
    throw new InvalidArgumentError("The file is not UTF-8 text.", { hint: "Save it as UTF-8." });
  }
  const routes = parseJson(text);
  if (Array.isArray(routes)) return routes;
  throw new InvalidArgumentError("The file must hold an array of routes.", { hint: "Put [ and ] around the route." });
}

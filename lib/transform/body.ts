import { InvalidArgumentError, LimitExceededError, messageOf } from "../core/errors.ts";
import { formatBytes } from "../core/format.ts";
import { LIMITS } from "../core/limits.ts";

/** Text in the encoding that its byte-order mark or else `charset` names; undefined if it is not that. */
export function decodeText(bytes: Uint8Array, charset = "utf-8"): string | undefined {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be", "239,187": "utf-8" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? charset, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A name that is given several times becomes a list. */
export function fieldsOf(pairs: Iterable<readonly [string, string]>): Record<string, string | string[]> {
  const fields = new Map<string, string[]>();
  for (const [name, value] of pairs) fields.get(name)?.push(value) ?? fields.set(name, [value]);
  return Object.fromEntries([...fields].map(([name, values]) => [name, values.length > 1 ? values : values.join("")]));
}

export async function readBounded({ body, headers }: Request | Response): Promise<Uint8Array> {
  const limit = LIMITS.jsonBodyBytes;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (Math.max(size, Number(headers.get("content-length"))) <= limit) continue;
    throw new LimitExceededError(`A shape reads a body of at most ${formatBytes(limit)}.`, { limit });
  }
  return Buffer.concat(chunks);
}

function textOf(bytes: Uint8Array, contentType: string): string {
  const charset = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
  const text = decodeText(bytes, charset);
  if (text === undefined) throw new InvalidArgumentError(`The body is not ${charset ?? "UTF-8"} text.`);
  return text;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`The body is not valid JSON: ${messageOf(error)}.`);
  }
}

function jsonOrText(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

async function parseMultipart(bytes: Uint8Array, contentType: string): Promise<unknown> {
  const message = new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { "content-type": contentType } });
  const form = await message.formData().catch(() => {
    throw new InvalidArgumentError("The body is not a valid multipart form.");
  });
  const pairs: [string, string][] = [];
  for (const [name, part] of form) {
    const text = typeof part === "string" ? part : decodeText(new Uint8Array(await part.arrayBuffer()));
    if (text !== undefined) pairs.push([name, text]);
  }
  return fieldsOf(pairs);
}

/** A request's body as JSON, as a form's fields or as text; null if there is none. */
export async function parseRequestBody(bytes: Uint8Array, contentType = ""): Promise<unknown> {
  if (bytes.length === 0) return null;
  if (/^multipart\/form-data/i.test(contentType)) return parseMultipart(bytes, contentType);
  const text = textOf(bytes, contentType);
  // `curl -d` calls JSON a form, and `fetch` calls it plain text.
  if (/^[^;]*[/+]json\b/i.test(contentType) || /^\s*\{/.test(text)) return parseJson(text);
  const parsed = jsonOrText(text);
  const isForm = parsed === text && /^application\/x-www-form-urlencoded/i.test(contentType);
  return isForm ? fieldsOf(new URLSearchParams(text)) : parsed;
}

/** An answer's body as JSON where it is that, and otherwise as text; null if there is none. */
export async function parseResponseBody(bytes: Uint8Array, contentType = ""): Promise<unknown> {
  if (bytes.length === 0) return null;
  const text = textOf(bytes, contentType);
  return /^[^;]*[/+]json\b/i.test(contentType) ? parseJson(text) : jsonOrText(text);
}

import { InvalidArgumentError, LimitExceededError } from "../core/errors.ts";
import { formatBytes } from "../core/format.ts";
import { LIMITS } from "../core/limits.ts";
import { freeChunk } from "../core/node/byte-reader.ts";
import type { Upload } from "../engine/content/upload.ts";
import type { HttpContext } from "./route.ts";

/** A request's body as a stream. Giving up on it halfway leaves the connection able to carry the reason. */
export class RequestBody implements Upload {
  readonly size: number | undefined;
  readonly body: AsyncIterable<Uint8Array> = { [Symbol.asyncIterator]: () => ({ next: () => this.#lend() }) };
  readonly #http: HttpContext;
  #chunks: AsyncIterator<Uint8Array> | undefined;
  #lent: Uint8Array | undefined;
  #received = 0;

  constructor(http: HttpContext) {
    this.#http = http;
    const length = http.req.header("content-length");
    this.size = length === undefined ? undefined : Number(length);
  }

  /** Bytes are stored as they come, so a form or an encoded body would be stored in place of the file inside it. */
  checkPlain(): void {
    const { req } = this.#http;
    const isForm = /^multipart\/form-data\b/i.test(req.header("content-type") ?? "");
    if (!isForm && /^(identity)?$/i.test(req.header("content-encoding") ?? "")) return;
    throw new InvalidArgumentError(
      `The body must be the bytes themselves, ${isForm ? "not a form" : "with no Content-Encoding"}.`,
      {
        hint: "With curl, send a file with -T.",
      },
    );
  }

  async bytes(limit: number): Promise<Buffer> {
    const tooLarge = () =>
      new LimitExceededError(`This request's body may hold at most ${formatBytes(limit)}.`, { limit });
    if ((this.size ?? 0) > limit) throw tooLarge();
    const chunks: Uint8Array[] = [];
    for (let next = await this.#next(); !next.done; next = await this.#next()) {
      if (this.#received > limit) throw tooLarge();
      this.#http.env?.exchange?.reserve(next.value.length);
      chunks.push(next.value);
    }
    return Buffer.concat(chunks);
  }

  /** A browser looks at no answer until it has sent everything, so the rest is read and dropped, up to a point. */
  async discard(): Promise<void> {
    if (!this.#chunks && this.#awaitsContinue) return;
    const limit = this.#received + 2 * LIMITS.transferBytes;
    try {
      while (!(await this.#next()).done) if (this.#received > limit) return void this.#http.env?.incoming?.destroy();
    } catch {
      // The sender has gone.
    }
  }

  get #awaitsContinue(): boolean {
    return this.#http.env?.incoming?.headers.expect?.toLowerCase() === "100-continue";
  }

  async #lend(): Promise<IteratorResult<Uint8Array>> {
    if (this.#lent && this.#http.env?.incoming) freeChunk(this.#lent);
    const next = await this.#next();
    this.#lent = next.value;
    return next;
  }

  async #next(): Promise<IteratorResult<Uint8Array>> {
    if (!this.#chunks) {
      // Only now, so that curl sends nothing of a file that is going to be refused.
      if (this.#awaitsContinue) this.#http.env?.outgoing?.writeContinue();
      const stream = this.#http.env?.incoming ?? this.#http.req.raw.body ?? new Blob([]).stream();
      this.#chunks = stream[Symbol.asyncIterator]();
    }
    const next = await this.#chunks.next().catch((cause) => {
      throw brokenOff(cause);
    });
    if (!next.done) this.#received += next.value.length;
    else if (this.#received < (this.size ?? 0)) throw brokenOff();
    return next;
  }
}

function brokenOff(cause?: unknown): Error {
  return new InvalidArgumentError("The request's body broke off before its end, so nothing was changed.", { cause });
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    // The decoder drops a byte-order mark, which some editors put at the start of a file.
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes).trim() || "{}");
  } catch (error) {
    const reason = error instanceof SyntaxError ? error.message : "it is not UTF-8";
    throw new InvalidArgumentError(`The body is not valid JSON: ${reason}.`);
  }
}

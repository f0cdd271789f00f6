import type { IncomingMessage } from "node:http";
import { Readable } from "node:stream";
import {
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from "@aws-sdk/client-s3";
import { chunked } from "../../core/collections.ts";
import { messageOf, type TomeError, UnavailableError } from "../../core/errors.ts";
import type { PackStore, StoredPack } from "../pack-store.ts";
import { createClient, parseStorageUrl, STALL_MILLISECONDS } from "./client.ts";
import { codeOf, statusOf, withRetries } from "./retry.ts";
import { Spool } from "./spool.ts";

const KEYS_PER_DELETE = 1000;

const failure = (code: string) => Object.assign(new Error(code), { code });

/** Packs as objects under one prefix of a bucket, which must exist. */
export class S3PackStore implements PackStore {
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #prefix: string;

  static async open(url: string, endpoint?: string): Promise<S3PackStore> {
    const store = new S3PackStore(url, endpoint);
    await store.#page("", { MaxKeys: 1 }).catch(async ({ cause }: TomeError) => {
      await store.close();
      const reason = statusOf(cause) ? codeOf(cause) : messageOf(cause) || codeOf(cause);
      throw new UnavailableError(`Cannot list ${url}: ${reason}.`, {
        hint: "Check that the bucket exists, and AWS_ENDPOINT_URL_S3, AWS_REGION and the credentials.",
        cause,
      });
    });
    return store;
  }

  private constructor(url: string, endpoint?: string) {
    ({ bucket: this.#bucket, prefix: this.#prefix } = parseStorageUrl(url));
    this.#client = createClient(endpoint);
  }

  async write(key: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const spool = new Spool();
    try {
      await spool.fill(chunks);
      await withRetries(() => this.#put(key, spool));
    } finally {
      await spool.close();
    }
  }

  read(key: string, offset: number, length: number): Promise<Buffer | undefined> {
    return withRetries(() =>
      this.#get(key, offset, length).catch((error) => {
        // By its code, not its status: a missing bucket, or a proxy's 404, says nothing about this pack.
        if (codeOf(error) === "NoSuchKey") return undefined;
        if (statusOf(error) === 416) return Buffer.alloc(0);
        throw error;
      }),
    );
  }

  async remove(keys: readonly string[]): Promise<void> {
    for (const some of chunked(keys, KEYS_PER_DELETE)) {
      let left = some.map((key) => ({ Key: this.#prefix + key }));
      await withRetries(async () => {
        const command = new DeleteObjectsCommand({ Bucket: this.#bucket, Delete: { Objects: left, Quiet: true } });
        // The answer is 200 even when some keys stay.
        const errors = (await this.#client.send(command)).Errors?.filter(({ Code }) => Code !== "NoSuchKey") ?? [];
        if (!errors[0]) return;
        left = errors.map(({ Key = "" }) => ({ Key }));
        throw failure(errors[0].Code ?? "NotDeleted");
      });
    }
  }

  async *list(folder = ""): AsyncGenerator<StoredPack> {
    let ContinuationToken: string | undefined;
    do {
      const page = await this.#page(folder, { ContinuationToken });
      for (const { Key = "", Size = 0, LastModified = new Date() } of page.Contents ?? []) {
        const key = Key.slice(this.#prefix.length);
        // Consoles make empty objects that stand for folders, and deeper keys are those of another prefix.
        if (/^[^/]+(\/[^/]+)?$/.test(key)) yield { key, size: Size, modifiedAt: LastModified.getTime() };
      }
      ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (ContinuationToken);
  }

  /** A bucket tells nobody how much room it has. A full one refuses the write. */
  checkRoom(): void {}

  async close(): Promise<void> {
    this.#client.destroy();
  }

  #page(folder: string, options: { MaxKeys?: number; ContinuationToken?: string | undefined }) {
    const Prefix = this.#prefix + (folder && `${folder}/`);
    return withRetries(() => this.#client.send(new ListObjectsV2Command({ Bucket: this.#bucket, Prefix, ...options })));
  }

  async #put(key: string, spool: Spool): Promise<void> {
    const Body = spool.body();
    const ending = new AbortController();
    // The SDK neither listens for a body's failure nor ends a request that was answered before all of it was sent.
    if (Body instanceof Readable) Body.on("error", () => ending.abort());
    const object = { Bucket: this.#bucket, Key: this.#prefix + key, ContentLength: spool.size, ContentMD5: spool.md5 };
    try {
      await this.#client.send(new PutObjectCommand({ ...object, Body }), { abortSignal: ending.signal });
    } catch (error) {
      ending.abort();
      if (Body instanceof Readable) Body.destroy();
      throw error;
    }
  }

  async #get(key: string, offset: number, length: number): Promise<Buffer> {
    // A range cannot be empty.
    const Range = `bytes=${offset}-${offset + Math.max(1, length) - 1}`;
    const answer = await this.#client.send(
      new GetObjectCommand({ Bucket: this.#bucket, Key: this.#prefix + key, Range }),
    );
    const body = answer.Body as IncomingMessage;
    const [, first, last] = /^bytes (\d+)-(\d+)/.exec(answer.ContentRange ?? "") ?? [];
    const size = first === undefined ? answer.ContentLength : Number(last) - Number(first) + 1;
    // Other bytes than those asked for would have sound blocks marked as damaged.
    if (Number(first ?? 0) !== offset || size === undefined || size > Math.max(1, length)) {
      body.destroy();
      throw failure("RangeIgnored");
    }
    const bytes = Buffer.allocUnsafe(size);
    const stall = setTimeout(() => body.destroy(failure("ETIMEDOUT")), STALL_MILLISECONDS);
    let filled = 0;
    try {
      for await (const chunk of body as AsyncIterable<Buffer>) {
        filled += chunk.copy(bytes, filled);
        stall.refresh();
      }
    } finally {
      clearTimeout(stall);
    }
    if (filled < size) throw failure("IncompleteBody");
    return bytes.subarray(0, length);
  }
}

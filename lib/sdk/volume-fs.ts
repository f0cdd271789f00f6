import { collect } from "../core/collections.ts";
import { InvalidArgumentError, PathEscapeError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { KiB } from "../core/limits.ts";
import { parsePath, type VolumePath } from "../core/paths.ts";
import type { Operation } from "../core/wire/commits.ts";
import type { Abortable } from "./options.ts";
import { readFile } from "./transfer/read-file.ts";
import { upload } from "./transfer/upload.ts";
import type { FoundVolume } from "./volume-handle.ts";

/** Up to this size a write is one request, which passes any usual proxy. */
const ONE_REQUEST_BYTES = 256 * KiB;

type Access = (purpose: "read" | "write", signal: AbortSignal | undefined) => Promise<FoundVolume>;

function parseRelative(path: string): VolumePath {
  if (!path.startsWith("/")) return parsePath(path);
  const hint = 'Paths in `volume.fs` are relative to the volume: drop the leading "/".';
  throw new PathEscapeError(`The path ${quoted(path)} is absolute.`, { path, hint });
}

/** Whole files in memory, by relative path. Each change is one commit. */
export class VolumeFs {
  readonly #access: Access;

  /** @internal */
  constructor(access: Access) {
    this.#access = access;
  }

  async read(path: string, { signal }: Abortable = {}): Promise<Buffer> {
    const { api } = await this.#access("read", signal);
    return Buffer.concat(await collect(readFile(api, parseRelative(path), { signal })));
  }

  /** Reads a file as UTF-8. */
  async readString(path: string, options?: Abortable): Promise<string> {
    return (await this.read(path, options)).toString();
  }

  /** Creates or replaces a file, and its parents. */
  async write(path: string, data: Uint8Array | string, { signal }: Abortable = {}): Promise<void> {
    const { api } = await this.#access("write", signal);
    const from = typeof data === "string" ? Buffer.from(data) : data;
    if (!(from instanceof Uint8Array)) throw new InvalidArgumentError("A file's content is a Uint8Array or a string.");
    const to = parseRelative(path);
    if (from.length <= ONE_REQUEST_BYTES) await api.writeFile(to, from, { force: true, signal });
    else await upload(api, [{ from, to }], { force: true, hardLinks: false, signal });
  }

  writeString(path: string, text: string, options?: Abortable): Promise<void> {
    return this.write(path, text, options);
  }

  /** Makes a directory and its parents, unless they are there. */
  mkdir(path: string, options?: Abortable): Promise<void> {
    return this.#commit({ op: "mkdir", path }, options);
  }

  /** Removes a file or an empty directory. */
  remove(path: string, options?: Abortable): Promise<void> {
    return this.#commit({ op: "remove", path }, options);
  }

  /** Removes a path and all below it, if it is there. */
  removeAll(path: string, options?: Abortable): Promise<void> {
    return this.#commit({ op: "remove", path, recursive: true, allowMissing: true }, options);
  }

  async exists(path: string, { signal }: Abortable = {}): Promise<boolean> {
    const { api } = await this.#access("read", signal);
    return Boolean((await api.lookup({ paths: [parseRelative(path)] }, { signal })).items[0]);
  }

  async #commit(operation: Extract<Operation, { path: string }>, { signal }: Abortable = {}): Promise<void> {
    const { api } = await this.#access("write", signal);
    await api.commit({ operations: [{ ...operation, path: parseRelative(operation.path) }] }, { signal });
  }
}

export interface StoredPack {
  key: string;
  size: number;
  modifiedAt: number;
}

/** Immutable objects under keys of the form `name` or `folder/name`, which the server makes up. */
export interface PackStore {
  /**
   * Resolves once the object is durable. If `chunks` throws, so does this, and no object is left.
   * It is done with each chunk before it asks for the next. Each may cost a system call, so join small ones.
   */
  write(key: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void>;
  /** Fewer bytes if the object ends early; undefined if there is no such object. */
  read(key: string, offset: number, length: number): Promise<Buffer | undefined>;
  /** Keys that do not exist are passed over. */
  remove(keys: readonly string[]): Promise<void>;
  /** The objects in one folder, or all of them, in no particular order. */
  list(folder?: string): AsyncIterable<StoredPack>;
  /** Throws `NoSpace` unless this many more bytes leave the store the reserve that deleting needs. */
  checkRoom(bytes: number): void;
  close(): Promise<void>;
}

import { type FileMetaData, parquetMetadata } from "hyparquet";
import { KiB, MiB } from "../../core/limits.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { checkSize, damaged, encrypted, parsing } from "../problems.ts";
import { type ByteSource, hasMagic, viewOf, withKnownPart } from "../source.ts";

/** A file's metadata, and a source that keeps the bytes fetched along with it. */
export async function readFooter(file: ByteSource): Promise<{ metadata: FileMetaData; source: ByteSource }> {
  if (file.size < 12) throw damaged("Parquet", "it is too short to have a footer");
  // One request for all of a small file is quicker than one for each column.
  const tailStart = file.size <= MiB ? 0 : file.size - 64 * KiB;
  const tail = await file.read(tailStart, file.size);
  if (hasMagic(tail, "PARE", tail.length - 4)) throw encrypted("Parquet");
  if (!hasMagic(tail, "PAR1", tail.length - 4)) throw damaged("Parquet", "it does not end with a Parquet footer");

  const length = viewOf(tail).getUint32(tail.length - 8, true);
  if (length > file.size - 12) throw damaged("Parquet", "its footer is longer than the file");
  checkSize("its footer", length, PREVIEW_LIMITS.headerBytes / 4);
  const source = withKnownPart(file, tailStart, tail);
  const footer = await source.read(file.size - length - 8, file.size);
  const footerBuffer = new Uint8Array(footer).buffer;
  // Looking for geometry columns never ends on some damaged schemas.
  const metadata = parsing("Parquet", "its footer", () => parquetMetadata(footerBuffer, { geoparquet: false }));
  if (metadata.row_groups.some((group) => group.columns.some((column) => column.crypto_metadata))) {
    throw encrypted("Parquet");
  }
  return { metadata, source };
}

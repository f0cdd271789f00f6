import { parquetSchema, type RowGroup, type SchemaTree } from "hyparquet";
import { assembleNested } from "hyparquet/src/assemble.js";
import { messageOf } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { damaged, parsing, reasonOf, unsupported } from "../problems.ts";
import type { ByteSource } from "../source.ts";
import type { TableReader } from "../table/table.ts";
import { type Held, openColumn } from "./column.ts";
import { readFooter } from "./footer.ts";
import { parsersFor, typeName } from "./types.ts";

/** For each leaf below a node, the nodes from the schema's root down to it. */
function leafPaths(node: SchemaTree, above: SchemaTree[]): SchemaTree[][] {
  const path = [...above, node];
  return node.children.length === 0 ? [path] : node.children.flatMap((child) => leafPaths(child, path));
}

/** Stands for each value of a column that is too large to decode. */
const LEFT_OUT = "…";

/**
 * Gives a function that answers each call with a row group's next rows.
 * `tooLarge` gathers the columns that are left out: one of images should not hide the labels beside it.
 */
function openRowGroup(source: ByteSource, schema: SchemaTree, group: RowGroup, tooLarge: Map<SchemaTree, unknown>) {
  const held: Held = { bytes: 0 };
  // Chunks come in the order of the leaves. Names would not do: two columns may share one.
  let position = 0;
  const fields = schema.children.slice(0, PREVIEW_LIMITS.columns).map((field) => {
    const leaves = leafPaths(field, [schema]).map((schemaPath) => {
      const { meta_data: chunk, file_path: elsewhere } = group.columns[position++] ?? {};
      if (elsewhere) throw unsupported(`its rows are stored in another file, ${quoted(elsewhere)}`);
      if (!chunk?.type) throw damaged("Parquet", `a row group lacks column ${quoted(field.element.name)}`);
      return { key: schemaPath.at(-1)?.path.join(".") ?? "", read: openColumn(source, chunk, schemaPath, held) };
    });
    return { field, leaves };
  });

  async function readField({ field, leaves }: (typeof fields)[number], count: number) {
    const parts = new Map(await Promise.all(leaves.map(async ({ key, read }) => [key, await read(count)] as const)));
    if (field.children.length > 0) {
      parsing("Parquet", `column ${quoted(field.element.name)}`, () => assembleNested(parts, field, parsersFor()));
    }
    return parts.get(field.element.name) ?? [];
  }

  return async (count: number, only: number[] | undefined): Promise<unknown[][]> => {
    const columns = await Promise.all(
      fields.map(async (one, index) => {
        if (only && !only.includes(index)) return [];
        try {
          if (!tooLarge.has(one.field)) return await readField(one, count);
        } catch (error) {
          if (reasonOf(error) !== "oversized" || tooLarge.set(one.field, error).size === fields.length) throw error;
        }
        return Array(count).fill(LEFT_OUT);
      }),
    );
    return Array.from({ length: count }, (_, row) => columns.map((column) => column[row]));
  };
}

export async function openParquet(file: ByteSource): Promise<TableReader> {
  const { metadata, source } = await readFooter(file);
  const schema = parsing("Parquet", "its schema", () => parquetSchema(metadata));
  const columns = parsing("Parquet", "its schema", () =>
    schema.children.map((field) => ({ name: field.element.name.toString(), type: typeName(field) })),
  );
  const groups = metadata.row_groups.map((group) => ({ group, left: Number(group.num_rows) }));
  if (groups.some(({ left }) => !Number.isSafeInteger(left) || left < 0)) {
    throw damaged("Parquet", "a row group has no valid row count");
  }
  // Some writers leave the file's own count at 0.
  const rowCount = groups.reduce((sum, { left }) => sum + left, 0);
  const tooLarge = new Map<SchemaTree, unknown>();
  let readGroup: ReturnType<typeof openRowGroup> | undefined;

  return {
    async read(count, only) {
      let rows: unknown[][] = [];
      for (let current = groups[0]; current && rows.length < count; current = groups[0]) {
        const wanted = Math.min(count - rows.length, current.left);
        if (wanted > 0) {
          readGroup ??= openRowGroup(source, schema, current.group, tooLarge);
          rows = rows.concat(await readGroup(wanted, only));
          current.left -= wanted;
        }
        if (current.left === 0) {
          groups.shift();
          readGroup = undefined;
        }
      }
      return rows;
    },
    columns: () => columns,
    rowCount: () => rowCount,
    isPartial: () => tooLarge.size > 0,
    notes: () =>
      [...tooLarge]
        .slice(0, 3)
        .map(
          ([{ element }, error]) =>
            `Column ${quoted(element.name)} is left out. ${messageOf(error).replace("This file", "It")}`,
        ),
  };
}

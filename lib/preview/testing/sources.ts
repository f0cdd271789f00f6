import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { reasonOf } from "../problems.ts";
import { rangeSource } from "../source.ts";
import { openTable } from "../table/open-table.ts";

/** A file of `size` bytes that starts with `content` and goes on in zeros. `fetched` counts what is read of it. */
export function sourceOf(content: string | Uint8Array, size?: number) {
  const bytes = Buffer.from(content);
  const counted = { fetched: 0 };
  const source = rangeSource(size ?? bytes.length, async (start, end) => {
    counted.fetched += end - start;
    return new Uint8Array(Buffer.concat([bytes.subarray(start, end)], end - start));
  });
  return Object.assign(counted, source);
}

export async function tableOf(content: string | Uint8Array, format = "csv", count = 100_000) {
  return (await openTable(sourceOf(content), `table.${format}`, { format }))(count);
}

export const SAMPLES = process.env.TOME_SAMPLES;

export function sample(path: string): Buffer {
  return readFileSync(join(SAMPLES, path));
}

/** Cuts and alters a sound file in many ways. Each result must be read, or refused with a cause. */
export async function expectSurvivesDamage(file: Uint8Array, read: (bytes: Uint8Array) => Promise<unknown>) {
  const position = fc.integer({ min: 0, max: file.length - 1 });
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.integer({ min: 0, max: 255 }));
  const outcomes = new Set();
  const changes = fc.array(fc.tuple(position, byte), { maxLength: 4 });
  const property = fc.asyncProperty(
    changes,
    fc.option(position, { freq: 2 }),
    fc.boolean(),
    async (edits, cut, keep) => {
      const bytes = Uint8Array.from(file.subarray(0, keep || cut === null ? undefined : cut));
      for (const [index, value] of edits) bytes[index] = value;
      try {
        JSON.stringify(await read(bytes));
        outcomes.add("read");
      } catch (error) {
        if (!reasonOf(error)) throw error;
      }
    },
  );
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.TOME_PROPERTY_RUNS ?? 500) });
  expect(outcomes).toContain("read");
}

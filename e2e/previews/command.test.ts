import { afterAll, beforeAll, expect, test } from "vitest";
import { MiB } from "../../lib/core/limits.ts";
import { parquetBomb, parquetFile, repeatedParquet } from "../../lib/preview/testing/parquet-files.ts";
import { ggufFile, npyFile, safetensorsFile, wholeFile } from "../../lib/preview/testing/tensor-files.ts";
import { TRANSFORMER_8B, transformerTensors } from "../../lib/preview/testing/transformer.ts";
import { zipFile } from "../../lib/preview/testing/zip-file.ts";
import { runTome } from "../support/cli.ts";
import { writePadded, writeParts } from "../support/large-files.ts";
import { type Server, startServer } from "../support/server.ts";

let server: Server;
const volume = () => server.api.volume("v");
const preview = (...args) => runTome(["preview", "v", ...args], { env: server.env });

async function previewOf(path, content, ...args) {
  await volume().writeFile(path, content, { force: true });
  return preview(path, ...args);
}

beforeAll(async () => {
  server = await startServer();
  await server.api.createVolume({ name: "v" });
});
afterAll(() => server.stop());

const TENSORS = [{ name: "w", dtype: "F16", shape: [2, 3] }];

test.each([
  [
    "a.CSV",
    "id;loss\n007;1,5\n8;2\n9;3\n",
    {
      kind: "table",
      truncated: true,
      columns: [
        { name: "id", type: "string" },
        { name: "loss", type: "number" },
      ],
      rows: [
        ["007", "1,5"],
        ["8", "2"],
      ],
      rowCount: 3,
    },
  ],
  [
    "a.parquet",
    parquetFile({ columnData: [{ name: "n", data: [2n ** 60n, 1n] }] }),
    {
      kind: "table",
      truncated: false,
      columns: [{ name: "n", type: "int64" }],
      rows: [["1152921504606846976"], [1]],
      rowCount: 2,
    },
  ],
  [
    "a.safetensors",
    wholeFile(safetensorsFile(TENSORS, { format: "pt" })),
    { kind: "tensors", truncated: false, tensors: TENSORS, parameterCount: 6, metadata: { format: "pt" } },
  ],
  [
    "a.gguf",
    wholeFile(ggufFile(TENSORS, { tokens: ["a", "b", "c"] })),
    { kind: "tensors", truncated: false, tensors: TENSORS, parameterCount: 6, metadata: { tokens: ["a", "b", "c"] } },
  ],
  [
    "a.npy",
    npyFile("<f8", [2, 2], Float64Array.of(1, 3, Number.NaN, 4), { fortran: true }),
    { kind: "array", truncated: true, dtype: "<f8", shape: [2, 2], values: [1, "NaN"] },
  ],
  [
    "a.ipynb",
    '{"cells":[{"cell_type":"markdown","source":["# A"]}]}',
    { kind: "notebook", truncated: false, cells: [{ type: "markdown", source: "# A" }] },
  ],
  [
    "a.zip",
    await zipFile({ x: "abc" }),
    { kind: "archive", truncated: false, members: [{ name: "x", size: 3, compressedSize: 3, encrypted: false }] },
  ],
  [
    "a.txt",
    Buffer.from("\ufeffé\r\nb\nc", "utf16le"),
    { kind: "text", truncated: true, encoding: "utf-16le", text: "é\r\nb\n" },
  ],
  ["a.bin", Buffer.from([0, 1, 255]), { kind: "binary", truncated: false, hex: "0001ff" }],
])("%s as JSON", async (path, content, json) => {
  const { code, stdout } = await previewOf(path, content, "--json", "--rows", "2");
  expect([code, JSON.parse(stdout)]).toEqual([0, json]);
});

test("a table is printed in columns, with remarks apart from the data", async () => {
  const { stdout, stderr } = await previewOf("t.csv", "Run 4\nname,loss\n模型,0.25\nb,10\nc,1\n", "--rows", "2");
  expect(stdout).toBe("name      loss\nstring  number\n模型      0.25\nb           10\n");
  expect(stderr).toBe('note: Above the header: "Run 4".\nnote: The first 2 of 3 rows; --rows shows more.\n');
});

test("files of gigabytes are described", async () => {
  await writePadded(volume(), "model.safetensors", safetensorsFile(transformerTensors(TRANSFORMER_8B)));
  expect((await preview("model.safetensors")).stdout).toMatch(
    /Parameters +8\.03B \(8,030,261,248\).*Layers +32.*lm_head/s,
  );
  await writeParts(volume(), "big.parquet", repeatedParquet(20_000, 2400));
  expect((await preview("big.parquet", "--query", "rowCount")).stdout).toBe("48000000\n");
  await writeParts(volume(), "big.log", [...Array(1000).fill(Buffer.from("line\n".repeat(MiB))), Buffer.from("end\n")]);
  expect((await preview("big.log", "--tail", "--rows", "2")).stdout).toBe("line\nend\n");
});

test("a line of 10 MB is marked as cut", async () => {
  const { stdout } = await previewOf("l.jsonl", JSON.stringify("x".repeat(10_000_000)), "--query", "[kind, truncated]");
  expect(JSON.parse(stdout)).toEqual(["text", true]);
});

test("nothing in a file acts on the terminal", async () => {
  const text = "x\x1b]0;title\x07\x9b2J\u202e\by";
  const files = {
    "e.txt": text,
    "e.csv": `${text}\n${text},b\n${text},1\n`,
    "e.safetensors": wholeFile(
      safetensorsFile([{ ...TENSORS[0], name: text }], { [text]: text, "modelspec.title": text }),
    ),
    "e.ipynb": JSON.stringify({
      cells: [{ cell_type: "code", source: text, outputs: [{ output_type: "stream", text }] }],
    }),
    "e.zip": await zipFile({ [text]: "" }),
    "damaged.ipynb": text,
  };
  for (const [path, content] of Object.entries(files)) {
    for (const { stdout, stderr } of [await previewOf(path, content), await preview(path, "--json")]) {
      expect(stdout + stderr).toContain("\\u001b]0");
      expect(stdout + stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
    }
  }
});

test.each([
  ["bomb.parquet", parquetBomb(), /^error: This file is too large to preview: .*2,000,000,000 values\.\nhint: .*\n$/],
  ["locked.parquet", `PARE${"x".repeat(20)}PARE`, /^error: This Parquet file is encrypted\.\nhint: .*\n$/],
  ["empty.gguf", "", /^error: This GGUF file is damaged: .*\nhint: .*\n$/],
])("%s fails with its cause", async (path, content, message) => {
  expect(await previewOf(path, content, "--json")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("wrong paths and options are refused", async () => {
  expect(await preview("/")).toMatchObject({ code: 1, stderr: expect.stringContaining("is a directory") });
  expect(await preview("nothing")).toMatchObject({ code: 1, stderr: expect.stringContaining("does not exist") });
  expect((await preview("a", "--rows", "100001")).code).toBe(2);
  expect((await preview("a", "--encoding", "morse")).code).toBe(2);
});

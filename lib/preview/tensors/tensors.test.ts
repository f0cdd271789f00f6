import { GGMLFileQuantizationType, GGMLQuantizationType, gguf } from "@huggingface/gguf";
import { describe, expect, test } from "vitest";
import { GiB, KiB, MiB } from "../../core/limits.ts";
import { expectSurvivesDamage, sourceOf } from "../testing/sources.ts";
import { ggufFile, safetensorsFile, uint, wholeFile } from "../testing/tensor-files.ts";
import { TRANSFORMER_8B, transformerConfig, transformerGguf, transformerTensors } from "../testing/transformer.ts";
import { describeArchitecture } from "./architecture.ts";
import { GGML_TYPES, GGUF_FILE_TYPES } from "./ggml-types.ts";
import { readGguf } from "./gguf.ts";
import { readSafetensors } from "./safetensors.ts";
import { joinShards, shardsOf } from "./shards.ts";
import { dtypeShares, formatParameters, formatRanges, outline } from "./structure.ts";

const PARAMETERS = 8_030_261_248;
const open = ({ header, size }) => sourceOf(header, size);
const factsOf = (model, config?) =>
  Object.fromEntries(describeArchitecture(model, outline(model.tensors), config).map((f) => [f.label, f.value]));

describe("safetensors", () => {
  const tensors = [
    { name: "steps", dtype: "I64", shape: [] },
    { name: "模型.weight", dtype: "F8_E4M3", shape: [2, 3] },
    { name: "none", dtype: "BOOL", shape: [0, 4] },
  ];
  const small = wholeFile(safetensorsFile(tensors, { format: "pt" }));

  test("lists tensors and metadata", async () => {
    const model = await readSafetensors(sourceOf(small));
    expect(model).toMatchObject({ tensors, parameterCount: 7, metadata: { format: "pt" }, notes: [] });
  });

  test("describes a large model from its header alone", async () => {
    const source = open(safetensorsFile(transformerTensors(TRANSFORMER_8B)));
    const model = await readSafetensors(source);
    expect([model.parameterCount, source.size > 14 * GiB, source.fetched < 64 * KiB]).toEqual([PARAMETERS, true, true]);
    expect(factsOf(model)).toEqual({ Layers: "32", "Hidden size": "4,096", Vocabulary: "128,256" });
    const config = transformerConfig(TRANSFORMER_8B);
    expect(factsOf(model, config)).toMatchObject({ Architecture: "LlamaForCausalLM", "Key-value heads": "8" });
  });

  test("says what is wrong with a damaged file", async () => {
    const read = (bytes, size?) => readSafetensors(sourceOf(bytes, size));
    expect((await read(small.subarray(0, -3))).notes[0]).toMatch(/damaged: it is cut short, 3 B before/);
    await expect(read(small.subarray(0, 40))).rejects.toThrow(/ends before its header does/);
    await expect(read("<html>Not found</html>")).rejects.toThrow(/does not start with a safetensors header/);
    await expect(read(Buffer.from(small.toString("latin1").replace("[2,3]", "[2,4]"), "latin1"))).rejects.toThrow(
      /shape/,
    );
    await expect(read(Buffer.concat([uint(8, GiB), Buffer.from("{")]), 2 * GiB)).rejects.toThrow(/too large/);
  });

  test("survives cut and altered input", () =>
    expectSurvivesDamage(small, (bytes) => readSafetensors(sourceOf(bytes))));
});

describe("GGUF", () => {
  const tensors = [
    { name: "a", dtype: "Q4_K", shape: [256, 2] },
    { name: "b", dtype: "F16", shape: [3] },
  ];
  const metadata = { name: "模型", flag: true, scale: 0.5, large: 2n ** 63n, nested: [[1, 2], [3]], words: ["a", "b"] };
  const small = wholeFile(ggufFile(tensors, metadata));

  test.each([{ version: 1 }, { version: 2 }, { bigEndian: true }])(
    "reads %j as @huggingface/gguf does",
    async (form) => {
      const bytes = wholeFile(ggufFile(tensors, metadata, form));
      const model = await readGguf(sourceOf(bytes));
      expect(model).toMatchObject({ tensors, parameterCount: 515, notes: [] });
      expect(model.metadata).toEqual({ ...metadata, large: "9223372036854775808" });
      const other = await gguf("http://localhost/a.gguf", { fetch: async () => new Response(bytes) });
      expect(other.metadata).toMatchObject(metadata);
      expect(other.tensorInfos.map(({ shape }) => shape.map(Number))).toEqual(tensors.map(({ shape }) => shape));
    },
  );

  test("names types as @huggingface/gguf does", () => {
    for (const [type, [name]] of Object.entries(GGML_TYPES)) expect(GGMLQuantizationType[type]).toBe(name);
    for (const [type, name] of GGUF_FILE_TYPES.entries()) if (name) expect(GGMLFileQuantizationType[type]).toBe(name);
  });

  test("describes a large model from its header alone", async () => {
    const source = open(transformerGguf(TRANSFORMER_8B));
    const model = await readGguf(source, 2);
    expect([model.parameterCount, source.size > 4 * GiB, source.fetched < 3 * MiB]).toEqual([PARAMETERS, true, true]);
    expect(model.metadata["tokenizer.ggml.tokens"]).toEqual(["0", "1"]);
    expect(factsOf(model)).toMatchObject({ Architecture: "llama", Quantisation: "Q4_K_M", Vocabulary: "128,256" });
    expect(dtypeShares(model.tensors).map(({ dtype }) => dtype)).toEqual(["Q4_K", "Q6_K", "F32"]);
  });

  test("never takes a cut file for a whole one", async () => {
    for (let length = 0; length < small.length; length++) {
      const read = readGguf(sourceOf(small.subarray(0, length)));
      expect(await read.then(({ notes }) => notes[0], String)).toMatch(/damaged/);
    }
  });

  test("survives cut and altered input", () => expectSurvivesDamage(small, (bytes) => readGguf(sourceOf(bytes))));
});

test("the outline runs from input to output and shows each layer once", () => {
  const byName = transformerTensors(TRANSFORMER_8B).sort((a, b) => a.name.localeCompare(b.name));
  const [input, layers, output] = outline(byName);
  expect(input.groups.map(({ name }) => name)).toEqual(["model.embed_tokens.weight"]);
  expect([layers.prefix, formatRanges(layers.layers), layers.groups.length]).toEqual(["model.layers.", "0–31", 9]);
  expect(output.groups.map(({ name }) => name)).toEqual(["model.norm.weight", "lm_head.weight"]);
  expect(input.parameters + layers.parameters + output.parameters).toBe(PARAMETERS);
});

test("experts are grouped within their layers", () => {
  const names = ["h.0.experts.0.w", "h.0.experts.1.w", "h.2.experts.0.w"];
  const [section] = outline(names.map((name) => ({ name, dtype: "F16", shape: [2] })));
  expect([formatRanges(section.layers), section.groups]).toMatchObject(["0, 2", [{ name: "experts.*.w", count: 3 }]]);
});

test("shards are found by name and add up", async () => {
  const paths = ["a/m-00001-of-00002.GGUF", "a/m-00002-of-00002.GGUF"];
  expect(shardsOf(paths[1])).toEqual({ number: 2, paths });
  expect([shardsOf("m-3-of-2.gguf"), shardsOf("m-1-of-99999.gguf"), shardsOf("m.gguf")].filter(Boolean)).toEqual([]);
  const shard = (name) => readGguf(open(ggufFile([{ name, dtype: "F32", shape: [5] }], { name })));
  expect(joinShards([await shard("a"), await shard("b")])).toMatchObject({
    parameterCount: 10,
    metadata: { name: "a" },
  });
});

test("parameter counts are short", () => {
  expect([0, 999, 1500, 999_999, PARAMETERS, 1.03e12].map(formatParameters).join(" ")).toBe(
    "0 999 1.5K 1M 8.03B 1.03T",
  );
});

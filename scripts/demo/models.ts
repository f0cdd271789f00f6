import { sumOf } from "../../lib/core/collections.ts";
import { safetensorsFile } from "../../lib/preview/testing/tensor-files.ts";
import {
  TRANSFORMER_8B,
  transformerConfig,
  transformerGguf,
  transformerTensors,
} from "../../lib/preview/testing/transformer.ts";
import { type Files, json, put, type Studio } from "./studio.ts";

const README = `# sample-8b

A made-up language model of 8 billion parameters. Its headers are real, so previews list every tensor; its weights are filler.

| Files | Format | For |
|---|---|---|
| \`model-*.safetensors\` | BF16, four shards | Fine-tuning and serving |
| \`gguf/\` | Q4_K_M | Laptops |

## Fetch it

\`\`\`sh
tome get sample-8b config.json
tome preview sample-8b model-00001-of-00004.safetensors
\`\`\`
`;

function shardedModel(count: number): Files {
  const tensors = transformerTensors(TRANSFORMER_8B);
  const perShard = Math.ceil(tensors.length / count);
  const numbered = (number: number) => String(number).padStart(5, "0");
  const shards = Array.from({ length: count }, (_, index) => {
    const held = tensors.slice(index * perShard, (index + 1) * perShard);
    const path = `model-${numbered(index + 1)}-of-${numbered(count)}.safetensors`;
    return { path, held, file: safetensorsFile(held, { format: "pt" }) };
  });
  return {
    ...Object.fromEntries(shards.map(({ path, file }) => [path, file])),
    "model.safetensors.index.json": json({
      metadata: { total_size: sumOf(shards, ({ file }) => file.size - file.header.length) },
      weight_map: Object.fromEntries(shards.flatMap(({ path, held }) => held.map(({ name }) => [name, path]))),
    }),
  };
}

export async function addModels(studio: Studio): Promise<void> {
  const generation = { do_sample: true, temperature: 0.8, top_p: 0.95, max_new_tokens: 1024 };

  studio.backdate(122);
  const volume = await studio.volume({ name: "sample-8b", quotaMiB: 32_768, labels: { kind: "model", stage: "eval" } });
  await put(volume, {
    ...shardedModel(4),
    "config.json": json(transformerConfig(TRANSFORMER_8B)),
    "generation_config.json": json(generation),
  });
  studio.backdate(97);
  await put(volume, { "README.md": README });
  studio.backdate(50);
  await put(volume, { "gguf/sample-8b.Q4_K_M.gguf": transformerGguf(TRANSFORMER_8B, { "general.name": "sample-8b" }) });
  studio.backdate(3);
  await put(volume, { "generation_config.json": json({ ...generation, temperature: 0.6, repetition_penalty: 1.05 }) });

  studio.backdate(26);
  const serving = await studio.volume({ name: "serving", labels: { kind: "model" } }, "production");
  await put(
    serving,
    { "v1/model.gguf": transformerGguf(TRANSFORMER_8B, { "general.name": "sample-8b" }) },
    { op: "symlink", path: "current", target: "v1" },
  );
}

import { formatNumber } from "../../core/format.ts";
import { clip, isRecord } from "../values.ts";
import { GGUF_FILE_TYPES } from "./ggml-types.ts";
import type { Model } from "./model.ts";
import type { Section } from "./structure.ts";

export interface Fact {
  label: string;
  value: string;
}

/** Each fact's key in GGUF metadata, below the architecture's name, and its keys in a Transformers `config.json`. */
const SIZES: [label: string, gguf: string, ...config: string[]][] = [
  ["Layers", "block_count", "num_hidden_layers", "n_layer", "num_layers"],
  ["Hidden size", "embedding_length", "hidden_size", "n_embd", "d_model"],
  ["Feed-forward size", "feed_forward_length", "intermediate_size", "d_ff"],
  ["Attention heads", "attention.head_count", "num_attention_heads", "n_head", "num_heads"],
  ["Key-value heads", "attention.head_count_kv", "num_key_value_heads"],
  ["Experts", "expert_count", "num_local_experts", "n_routed_experts", "num_experts"],
  ["Active experts", "expert_used_count", "num_experts_per_tok"],
  ["Context length", "context_length", "max_position_embeddings", "n_positions"],
  ["Vocabulary", "vocab_size", "vocab_size"],
];
const TOKEN_EMBEDDING = /(embed_tokens|wte|word_embeddings|tok_embeddings|token_embedding|^shared)\.weight$/;

const first = (value: unknown) => (Array.isArray(value) ? value[0] : value);
const field = (value: unknown, key: string) => (isRecord(value) ? value[key] : undefined);

/** What the tensors themselves show, for a file that comes with no description. */
function sizesOfTensors({ tensors, metadata, listLengths }: Model, sections: Section[]): Record<string, unknown> {
  const [largest] = sections.filter(({ prefix }) => prefix).sort((a, b) => b.parameters - a.parameters);
  const embedding = tensors.find(({ name, shape }) => shape.length === 2 && TOKEN_EMBEDDING.test(name));
  const tokens = metadata["tokenizer.ggml.tokens"];
  const tokenCount = listLengths["tokenizer.ggml.tokens"] ?? (Array.isArray(tokens) ? tokens.length : undefined);
  return {
    Layers: largest?.layers.length,
    "Hidden size": embedding?.shape[1],
    Vocabulary: tokenCount ?? embedding?.shape[0],
  };
}

/** The headline facts of a model, from its metadata, the `config.json` beside it, and the tensors' names. */
export function describeArchitecture(model: Model, sections: Section[], config?: unknown): Fact[] {
  const { metadata } = model;
  const family = metadata["general.architecture"];
  // Models with several parts describe their language model one level down.
  const configured = (key: string) => field(field(config, "text_config"), key) ?? field(config, key);
  const inferred = sizesOfTensors(model, sections);
  const fileType = metadata["general.file_type"];
  const isAdapter = model.tensors.some(({ name }) => /lora[._](A|down)\b/.test(name));

  const facts: [string, unknown][] = [
    ["Name", metadata["general.name"] ?? metadata["modelspec.title"]],
    [
      "Architecture",
      family ??
        metadata["modelspec.architecture"] ??
        (isAdapter ? "LoRA adapter" : undefined) ??
        first(field(config, "architectures")) ??
        field(config, "model_type") ??
        field(config, "_class_name"),
    ],
    [
      "Quantisation",
      typeof fileType === "number"
        ? GGUF_FILE_TYPES[fileType]
        : field(configured("quantization_config"), "quant_method"),
    ],
    ...SIZES.map(([label, gguf, ...keys]): [string, unknown] => [
      label,
      metadata[`${String(family)}.${gguf}`] ?? keys.map(configured).find(Number.isFinite) ?? inferred[label],
    ]),
  ];
  return facts.flatMap(([label, value]) => {
    if (typeof value === "number") return [{ label, value: formatNumber(value) }];
    return typeof value === "string" && value !== "" ? [{ label, value: clip(value, 200) }] : [];
  });
}

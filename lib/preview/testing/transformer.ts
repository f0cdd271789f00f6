import { type GgufValue, ggufFile, type ModelFile, type TensorSpec } from "./tensor-files.ts";

/** The sizes of a Llama-style model. These make 8,030,261,248 parameters. */
export const TRANSFORMER_8B = {
  layers: 32,
  hidden: 4096,
  feedForward: 14_336,
  heads: 32,
  keyValueHeads: 8,
  vocabulary: 128_256,
  context: 8192,
};

export type TransformerSizes = typeof TRANSFORMER_8B;

/** Each tensor's name in Transformers and in GGUF, and its shape in Transformers. */
function tensorsOf({ layers, hidden, feedForward, heads, keyValueHeads, vocabulary }: TransformerSizes) {
  const keyValue = (hidden / heads) * keyValueHeads;
  const layer: [string, string, number[]][] = [
    ["input_layernorm", "attn_norm", [hidden]],
    ["self_attn.q_proj", "attn_q", [hidden, hidden]],
    ["self_attn.k_proj", "attn_k", [keyValue, hidden]],
    ["self_attn.v_proj", "attn_v", [keyValue, hidden]],
    ["self_attn.o_proj", "attn_output", [hidden, hidden]],
    ["post_attention_layernorm", "ffn_norm", [hidden]],
    ["mlp.gate_proj", "ffn_gate", [feedForward, hidden]],
    ["mlp.up_proj", "ffn_up", [feedForward, hidden]],
    ["mlp.down_proj", "ffn_down", [hidden, feedForward]],
  ];
  return [
    { name: "model.embed_tokens", gguf: "token_embd", shape: [vocabulary, hidden] },
    ...Array.from({ length: layers }, (_, index) =>
      layer.map(([name, gguf, shape]) => ({
        name: `model.layers.${index}.${name}`,
        gguf: `blk.${index}.${gguf}`,
        shape,
      })),
    ).flat(),
    { name: "model.norm", gguf: "output_norm", shape: [hidden] },
    { name: "lm_head", gguf: "output", shape: [vocabulary, hidden] },
  ];
}

/** The tensors of a safetensors file. */
export function transformerTensors(sizes: TransformerSizes, dtype = "BF16"): TensorSpec[] {
  return tensorsOf(sizes).map(({ name, shape }) => ({ name: `${name}.weight`, dtype, shape }));
}

/** The `config.json` that goes beside it. */
export function transformerConfig(sizes: TransformerSizes) {
  return {
    architectures: ["LlamaForCausalLM"],
    model_type: "llama",
    num_hidden_layers: sizes.layers,
    hidden_size: sizes.hidden,
    intermediate_size: sizes.feedForward,
    num_attention_heads: sizes.heads,
    num_key_value_heads: sizes.keyValueHeads,
    max_position_embeddings: sizes.context,
    vocab_size: sizes.vocabulary,
  };
}

/** The same model as GGUF, quantised to Q4_K_M. */
export function transformerGguf(sizes: TransformerSizes, metadata: Record<string, GgufValue> = {}): ModelFile {
  const tensors = tensorsOf(sizes).map(({ gguf, shape }) => ({
    name: `${gguf}.weight`,
    dtype: shape.length === 1 ? "F32" : /^output$|[02468]\.(attn_v|ffn_down)/.test(gguf) ? "Q6_K" : "Q4_K",
    shape: shape.toReversed(),
  }));
  return ggufFile(tensors, {
    "general.architecture": "llama",
    "general.file_type": 15,
    "llama.block_count": sizes.layers,
    "llama.context_length": sizes.context,
    "llama.embedding_length": sizes.hidden,
    "llama.feed_forward_length": sizes.feedForward,
    "llama.attention.head_count": sizes.heads,
    "llama.attention.head_count_kv": sizes.keyValueHeads,
    "llama.attention.layer_norm_rms_epsilon": 1e-5,
    "tokenizer.ggml.model": "gpt2",
    "tokenizer.ggml.tokens": Array.from({ length: sizes.vocabulary }, (_, index) => index.toString(36)),
    ...metadata,
  });
}

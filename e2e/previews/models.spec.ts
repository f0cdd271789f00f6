import { GiB, KiB, MiB } from "../../lib/core/limits.ts";
import { npyFile, safetensorsFile, wholeFile } from "../../lib/preview/testing/tensor-files.ts";
import {
  TRANSFORMER_8B,
  transformerConfig,
  transformerGguf,
  transformerTensors,
} from "../../lib/preview/testing/transformer.ts";
import { zipFile } from "../../lib/preview/testing/zip-file.ts";
import { writePadded } from "../support/large-files.ts";
import { countFileBytes, expect, expectAccessible, test } from "./support.ts";

const TENSORS = transformerTensors(TRANSFORMER_8B);

test("a 15 GiB safetensors file is described from a few kilobytes", async ({ page, volume, open }) => {
  await writePadded(volume.api, "model.SAFETENSORS", safetensorsFile(TENSORS, { format: "pt" }));
  await volume.write({ "config.json": JSON.stringify(transformerConfig(TRANSFORMER_8B)) });
  const counted = countFileBytes(page);
  const preview = await open("model.SAFETENSORS");
  await expect(preview).toContainText(/LlamaForCausalLM.*8\.03B8,030,261,248.*BF16.*15\.0 GiB.*Key-value heads8/);
  await expect(preview.getByRole("heading", { name: "model.layers.0–31" })).toBeVisible();
  expect(counted.bytes).toBeGreaterThan(30 * KiB);
  expect(counted.bytes).toBeLessThan(64 * KiB);
  await expectAccessible(page);

  await preview.getByRole("button", { name: "self_attn.k_proj.weight" }).press("Enter");
  await expect(preview.getByText("32 of 291 tensors")).toBeVisible();
  await expect(preview.getByLabel("Search tensors")).toBeFocused();
  await preview.getByLabel("Search tensors").fill("layers.31. 14336x4096");
  await expect(preview.getByRole("row")).toHaveText([/Name/, /gate_proj.*14336 × 4096BF1658\.7M112 MiB/, /up_proj/]);
  await preview.getByRole("button", { name: "Size" }).click();
  await preview.getByLabel("Search tensors").fill("layers.31.*attn");
  await expect(preview.getByRole("row").nth(1)).toContainText("o_proj");
  await expectAccessible(page);
});

test("a shard shows its whole model, and names the shards that are missing", async ({ volume, open }) => {
  const shard = (number) => `model-0000${number}-of-00003.safetensors`;
  const write = (number) =>
    writePadded(volume.api, shard(number), safetensorsFile(TENSORS.slice(number * 97 - 97, number * 97)));
  await Promise.all([write(1), write(2)]);
  const preview = await open(shard(2));
  await expect(preview).toContainText("missing or unreadable: shard 3.");
  await write(3);
  await expect(preview).toContainText("8,030,261,248");
  await expect(preview).not.toContainText("missing");
  await preview.getByRole("button", { name: "Shard 2" }).click();
  await expect(preview.getByRole("tab", { name: "Tensors 97" })).toBeVisible();
});

test("a GGUF file shows its architecture, quantisation and metadata", async ({ page, volume, open }) => {
  const file = transformerGguf(TRANSFORMER_8B, { "general.name": "Small 8B" });
  await writePadded(volume.api, "small.gguf", file);
  const counted = countFileBytes(page);
  const preview = await open("small.gguf");
  await expect(preview).toContainText(/Small 8B.*llama.*8\.03B.*Q4_K_M.*Q6_K.*Context length8,192/);
  expect([file.size > 4 * GiB, counted.bytes < 3 * MiB]).toEqual([true, true]);
  await preview.getByRole("tab", { name: "Overview" }).press("End");
  await expect(preview).toContainText(/layer_norm_rms_epsilon0\.00001.*tokenizer\.ggml\.tokens128,256 items/);
  await expectAccessible(page);
});

test("arrays, archives and other files each have their view", async ({ page, volume, open }) => {
  await volume.write({
    "a.npy": npyFile("<f4", [2, 3], Float32Array.of(0.1, 4, 2, 5, 3, Number.NaN), { fortran: true }),
    "b.pt": await zipFile({ "b/data.pkl": "pickle", "b/data/0": "weights" }),
    "c.bin": Buffer.concat([Buffer.alloc(4096), Buffer.from("Tome")]),
  });
  await volume.api.commit({ operations: [{ op: "symlink", path: "d", target: "./a.npy" }] });
  const preview = await open("a.npy");
  await expect(preview.getByRole("row")).toHaveText(["Index012", "[0]0.123", "[1]45NaN"]);
  await expectAccessible(page);

  await page.keyboard.press("ArrowRight");
  await expect(preview).toContainText(/PyTorch checkpoint.*never unpickled.*b\/data\.pkl6 B/);
  await expectAccessible(page);

  await page.keyboard.press("ArrowRight");
  await preview.getByLabel("Go to offset").fill("0x1000");
  await page.keyboard.press("Enter");
  await expect(preview.getByRole("region", { name: "Bytes" })).toHaveText(/^00001000\s+54 6f 6d 65\s+Tome$/);
  await expectAccessible(page);

  await preview.getByRole("button", { name: "Next file" }).click();
  await preview.getByRole("link", { name: "Go to the target" }).click();
  await expect(preview).toContainText("float32");
});

test("a damaged model is named as such", async ({ page, volume, open }) => {
  const whole = wholeFile(safetensorsFile([{ name: "w", dtype: "F32", shape: [1024] }]));
  await volume.write({ "header.safetensors": whole.subarray(0, 20), "weights.safetensors": whole.subarray(0, -2048) });
  await expect(await open("weights.safetensors")).toContainText("it is cut short, 2.0 KiB before the end");
  const preview = await open("header.safetensors");
  await expect(preview.getByRole("alert")).toContainText("damaged: it ends before its header does");
  await expectAccessible(page);
  await preview.getByRole("button", { name: "Show the bytes" }).click();
  await expect(preview).toContainText('{"w":');
});

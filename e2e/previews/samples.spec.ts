import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "./support.ts";

const SAMPLES = process.env.TOME_SAMPLES ?? "";

// lib/preview/samples.test.ts checks the values. Here each file must also be drawn.
const SIGNS = {
  csv: /\d+ rows? · \d+ columns?/,
  parquet: /\d+ rows? · \d+ columns?/,
  encrypted: /This Parquet file is encrypted/,
  npy: /Shape\d.*Index/,
  safetensors: /Parameters\d.*Structure/,
  gguf: /GGUF v3.*Vocabulary(30,522|50,257)/,
  ipynb: /\[\d+\]/,
};

test("every public sample in TOME_SAMPLES is drawn", async ({ page, volume, open }) => {
  test.skip(!SAMPLES, "TOME_SAMPLES is not set.");
  test.slow();
  const files = readdirSync(SAMPLES, { recursive: true, encoding: "utf8" })
    .map((path) => ({ path, sign: SIGNS[extname(path).slice(1)] }))
    .filter(({ sign }) => sign)
    .map((file, index) => ({ ...file, name: `${100 + index} ${file.path.replace(/.*\//, "")}` }));
  await volume.write(Object.fromEntries(files.map(({ name, path }) => [name, readFileSync(join(SAMPLES, path))])));
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  const preview = await open(files[0].name);
  for (const [index, { name, sign }] of files.entries()) {
    if (index > 0) await preview.getByRole("button", { name: "Next file" }).click();
    await expect(preview.getByRole("heading", { name })).toBeVisible();
    await expect(preview).toContainText(sign);
  }
  expect(errors).toEqual([]);
});

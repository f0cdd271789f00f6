import { GiB, MiB } from "../../lib/core/limits.ts";
import { parquetBomb, repeatedParquet } from "../../lib/preview/testing/parquet-files.ts";
import { metricsCsv } from "../../lib/preview/testing/training-run.ts";
import { encode } from "../../lib/preview/text/encode.ts";
import { writeParts } from "../support/large-files.ts";
import { countFileBytes, expect, expectAccessible, test } from "./support.ts";

test("a spreadsheet's export reads as typed", async ({ page, volume, open }) => {
  const text = 'Prices\r\n\r\nid;price;note\r\n007;1,5;<b>Köln €</b>\r\n;;\r\n010;2;"two\r\nlines"\r\n';
  await volume.write({
    "a.CSV": encode(text, "windows-1252"),
    "b.tsv": encode(text.replaceAll(";", "\t"), "utf-16le"),
  });
  for (const path of ["a.CSV", "b.tsv"]) {
    const preview = await open(path);
    await expect(preview.getByRole("row")).toHaveText([
      "#idstringpricenumbernotestring",
      "10071,5<b>Köln €</b>",
      "20102two↵lines",
    ]);
    await expect(preview).toContainText('Above the header: "Prices"');
  }
  await expectAccessible(page);
  await page.getByRole("button", { name: "Show row 2" }).press("Enter");
  await expect(page.getByRole("dialog", { name: "Row 2" })).toContainText("two lines");
  await expectAccessible(page);
});

test("a loss curve covers every row, and follows the file", async ({ page, volume, open }) => {
  await volume.write({ "metrics.csv": metricsCsv(2000) });
  const preview = await open("metrics.csv");
  await expect(preview).toContainText("2,000 rows · 5 columns");
  await preview.getByRole("button", { name: "Chart" }).click();
  await expect(preview.getByRole("img", { name: "train_loss, eval_loss by step" })).toBeVisible();
  await preview.getByLabel("grad_norm", { exact: true }).press("Space");
  await preview.getByLabel("Log scale").check();
  await expect(preview.locator("polyline[points*=',']")).toHaveCount(3);
  await volume.write({ "metrics.csv": `${metricsCsv(2000)}2001,0.125,,0,1\n` });
  await expect(preview).toContainText("0.125 at step 2,001");
  await expectAccessible(page);
});

test("a Parquet file of one 5 GiB row group costs one page of each column", async ({ page, volume, open }) => {
  await writeParts(volume.api, "train.parquet", repeatedParquet(20_000, 2500));
  expect((await volume.api.stat("train.parquet")).entry.size).toBeGreaterThan(5 * GiB);
  const counted = countFileBytes(page);
  const preview = await open("train.parquet");
  await expect(preview).toContainText("50,000,000 rows · 2 columns");
  await preview.getByRole("button", { name: "Show more" }).click();
  await expect(preview).toContainText("Cut after row 500");
  await preview.getByRole("region", { name: "Rows" }).press("End");
  await expect(preview.getByRole("row").last()).toContainText("sample 499");
  expect(counted.bytes).toBeGreaterThan(MiB);
  expect(counted.bytes).toBeLessThan(1.5 * MiB);
});

test("a 5 GB JSON Lines file and a line of 10 MB are marked as cut, and cannot be saved", async ({
  page,
  volume,
  open,
}) => {
  const lines = Buffer.from('{"id":9007199254740993,"text":"a sample"}\n'.repeat(100_000));
  await writeParts(volume.api, "huge.jsonl", Array(1200).fill(lines));
  const line = JSON.stringify({ text: "x".repeat(10_000_000) });
  await volume.write({ "line.jsonl": line, "line.txt": line });
  const counted = countFileBytes(page);

  let preview = await open("huge.jsonl");
  await expect(preview).toContainText(/About 120,000,000 rows.*9007199254740993.*Cut after row 100/);
  await preview.getByRole("button", { name: "Text view" }).click();
  await expect(preview).toContainText("Cut: the first 256 KiB of 4.7 GiB");
  await expect(preview.getByRole("button", { name: "Edit" })).toHaveCount(0);
  expect(counted.bytes).toBeLessThan(MiB / 2);

  for (const path of ["line.jsonl", "line.txt"]) {
    preview = await open(path);
    await expect(preview).toContainText("Cut: the first 256 KiB of 9.5 MiB");
    await expect(preview.getByRole("button", { name: "Edit" })).toHaveCount(0);
  }
});

test("a bomb and an encrypted file are named, and the page goes on", async ({ volume, open }) => {
  await volume.write({ "a.parquet": parquetBomb(), "b.parquet": `PARE${"x".repeat(20)}PARE`, "c.csv": "a,b\n1,2\n" });
  const preview = await open("a.parquet");
  await expect(preview.getByRole("alert")).toContainText(/too large to preview.*2,000,000,000 values/);
  await preview.getByRole("button", { name: "Next file" }).click();
  await expect(preview.getByRole("alert")).toContainText("This Parquet file is encrypted.");
  await preview.getByRole("button", { name: "Next file" }).click();
  await expect(preview).toContainText("1 row · 2 columns");
});

import { MiB } from "../../lib/core/limits.ts";
import { pdfFile, pngFile, wavHeader } from "../../lib/preview/testing/media-files.ts";
import { analysisNotebook } from "../../lib/preview/testing/training-run.ts";
import { writePadded } from "../support/large-files.ts";
import { expect, expectAccessible, test } from "./support.ts";

const README = `---
license: mit
---
# Small model
![Curve](plots/loss%20curve.png) ![Badge](https://example.invalid/badge.svg) See the [notes](../notes.txt).

- [x] trained

| Task | Score |
|---|---|
| Sums | 0.9 |

\`\`\`python
import torch
\`\`\`
`;

test("a folder's README is rendered, with its own images and links", async ({ page, volume }) => {
  await volume.write({ "m/ReadMe.MD": README, "m/plots/loss curve.png": pngFile(40, 20), "notes.txt": "Notes" });
  await page.goto(volume.href("m"));
  const readme = page.getByRole("article", { name: "README" });
  await expect(readme.getByRole("heading", { name: "Small model" })).toBeVisible();
  await expect(readme.getByRole("img", { name: "Curve" })).toHaveJSProperty("naturalWidth", 40);
  await expect(readme.locator("img")).toHaveCount(1);
  await expect(readme.locator(".tok-keyword")).toHaveText("import");
  await expectAccessible(page);
  await readme.getByRole("link", { name: "notes" }).click();
  await expect(page.getByLabel("File contents")).toHaveText("Notes");
});

test("a notebook shows its cells and their outputs", async ({ page, volume, open }) => {
  await volume.write({ "a.ipynb": analysisNotebook() });
  const preview = await open("a.ipynb");
  await expect(preview.getByRole("heading", { name: "Loss analysis" })).toBeVisible();
  await expect(preview.getByRole("cell", { name: "8.53" })).toBeVisible();
  await expect(preview.getByRole("img")).toHaveJSProperty("naturalWidth", 240);
  await expect(preview.getByText("KeyError: 'accuracy'", { exact: true })).toBeVisible();
  await expectAccessible(page);
});

test.describe("without the dashboard's content security policy to help", () => {
  test.use({ bypassCSP: true });

  test("no script in a file runs in its preview", async ({ page, volume, open }) => {
    await volume.write(SCRIPTED);
    const ran = watchScripts(page);
    for (const path of ["a.md", "a.ipynb"]) {
      const preview = await open(path);
      await preview.getByText("Link").last().click();
      await expect(preview.locator(".markup :is(script, iframe, style, form, [onerror], [href])")).toHaveCount(0);
    }
    await expect(await open("a.html")).toContainText("<script>");
    await expect((await open("a.svg")).getByRole("img", { name: "a.svg" })).toHaveJSProperty("naturalWidth", 50);
    expect(ran).toEqual([]);

    await page.setContent(HTML);
    await expect.poll(() => ran).not.toEqual([]);
  });
});

const SCRIPT = "console.log('ran')";
const HTML = `<script>${SCRIPT}</script><img src="missing.png" onerror="${SCRIPT}"><style>*{color:red}</style>
<iframe srcdoc="<script>${SCRIPT}</script>"></iframe><form><input autofocus onfocus="${SCRIPT}"></form>
<a href="javascript:${SCRIPT}">Link</a>`;
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="50" height="50" onload="${SCRIPT}"><script>${SCRIPT}</script></svg>`;
const OUTPUTS = [{ "text/html": HTML }, { "application/javascript": SCRIPT }, { "image/svg+xml": SVG }];
const SCRIPTED = {
  "a.html": HTML,
  "a.svg": SVG,
  "a.md": `${HTML}\n\n[Link](javascript:${SCRIPT})`,
  "a.ipynb": JSON.stringify({
    cells: [
      { cell_type: "markdown", source: HTML },
      { cell_type: "code", source: "", outputs: OUTPUTS.map((data) => ({ output_type: "display_data", data })) },
    ],
  }),
};

function watchScripts(page) {
  const ran = [];
  page.context().on("console", (message) => message.text() === "ran" && ran.push(page.url()));
  return ran;
}

test("no script in a file runs when it is opened by its address", async ({ page, volume }) => {
  await volume.write(SCRIPTED);
  const ran = watchScripts(page);
  for (const path of Object.keys(SCRIPTED)) {
    const url = volume.api.fileUrl(path);
    // A type that the browser does not show is saved instead.
    await page.goto(url).catch((error) => expect(error.message).toContain("Download is starting"));
    const headers = (await page.request.get(url)).headers();
    expect([headers["x-content-type-options"], headers["content-security-policy"]]).toEqual([
      "nosniff",
      expect.stringMatching(/^sandbox;/),
    ]);
  }
  expect(ran).toEqual([]);
});

test("Markdown that is nested without end is refused", async ({ volume, open }) => {
  await volume.write({ "a.md": "<div>".repeat(5000) });
  const preview = await open("a.md");
  await expect(preview.getByRole("alert")).toContainText("nested too deeply");
  await preview.getByRole("button", { name: "View as text" }).click();
  await expect(preview.getByLabel("File contents")).toContainText("<div><div>");
});

test("a folder of images is a grid that the keyboard can work", async ({ page, volume }) => {
  await volume.write({ "1.png": pngFile(10, 10), "2.PNG": pngFile(20, 10), "3.png": "not an image" });
  await page.goto(`${volume.href()}?layout=grid`);
  await expect(page.getByRole("button", { name: "1.png" }).locator("img")).toHaveJSProperty("naturalWidth", 10);
  await expectAccessible(page);
  await page.getByRole("button", { name: "1.png" }).press("ArrowRight");
  await page.keyboard.press("Enter");
  const preview = page.getByRole("region", { name: "Preview" });
  await expect(preview).toContainText("20 × 10 pixels");
  await volume.write({ "2.PNG": pngFile(30, 10) });
  await expect(preview).toContainText("30 × 10 pixels");
  await expectAccessible(page);
  await preview.getByRole("button", { name: "Next file" }).click();
  await expect(preview.getByRole("alert")).toContainText("the image is damaged");
});

test("audio streams at any size, while a large image or PDF offers the CLI", async ({ page, volume, open }) => {
  await writePadded(volume.api, "talk.wav", { header: wavHeader(10_000), size: 44 + 80_000_000 });
  const audio = (await open("talk.wav")).locator("audio");
  await expect(audio).toHaveJSProperty("duration", 10_000);
  await audio.evaluate((player) => {
    player.currentTime = 9000;
    return new Promise((resolve) => player.addEventListener("seeked", resolve));
  });
  await expect(audio).toHaveJSProperty("currentTime", 9000);

  for (const path of ["big.png", "big.pdf"]) {
    await writePadded(volume.api, path, { header: pngFile(1, 1), size: 16 * MiB + 1 });
    await expect(await open(path)).toContainText(`tome get ${volume.name} /${path}`);
  }
  await expectAccessible(page);
});

/** Records a second of red as WebM. It runs in the page, because Node has no video encoder. */
async function recordVideo(): Promise<number[]> {
  const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 48 });
  const context = canvas.getContext("2d");
  context.fillStyle = "red";
  const painting = setInterval(() => context.fillRect(0, 0, 64, 48), 50);
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: "video/webm; codecs=vp8" });
  recorder.onstart = () => setTimeout(() => recorder.stop(), 1000);
  recorder.start();
  const { data } = await new Promise<BlobEvent>((resolve) => recorder.addEventListener("dataavailable", resolve));
  clearInterval(painting);
  return [...new Uint8Array(await data.arrayBuffer())];
}

test("a video plays to its end, and one that cannot be decoded says so", async ({ page, volume, open }) => {
  await volume.write({ "clip.webm": Uint8Array.from(await page.evaluate(recordVideo)), "broken.webm": "not a video" });
  const video = (await open("clip.webm")).locator("video");
  await expect(video).toHaveJSProperty("videoWidth", 64);
  await video.press("Space");
  await expect(video).toHaveJSProperty("ended", true);
  await expectAccessible(page);

  await expect((await open("broken.webm")).getByRole("alert")).toContainText("the video is damaged");
});

test("a PDF opens in the browser's own viewer", async ({ page, volume, open }) => {
  await page.goto(volume.href());
  test.skip(!(await page.evaluate(() => navigator.pdfViewerEnabled)), "This browser has no PDF viewer.");
  await volume.write({ "paper.pdf": pdfFile("A paper") });
  await open("paper.pdf");
  await expect
    .poll(() => page.frames().map((frame) => frame.url()))
    .toContainEqual(expect.stringMatching(/^chrome-extension:/));
});

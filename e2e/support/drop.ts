import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Locator, Page } from "@playwright/test";

/** Writes files below `root` and returns it. A path that ends in `/` is an empty folder. */
export function writeTree(root: string, files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    const target = join(root, path);
    mkdirSync(path.endsWith("/") ? target : dirname(target), { recursive: true });
    if (!path.endsWith("/")) writeFileSync(target, content);
  }
  return root;
}

/** Starts dragging local files or folders over the page, as the desktop would. Without `onto`, over a free spot. */
export async function dragFiles(page: Page, files: string[], onto?: Locator) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  let point = { x: 4, y: (page.viewportSize()?.height ?? 600) - 4 };
  const send = (type: "dragEnter" | "dragOver" | "drop" | "dragCancel") =>
    session.send("Input.dispatchDragEvent", { type, data, ...point });

  async function moveTo(target: Locator) {
    const box = await target.boundingBox();
    if (!box) throw new Error("The drop target is not visible.");
    point = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    // The first event over a new element is its dragenter; only the second is a dragover.
    await send("dragOver");
    await send("dragOver");
  }

  await send("dragEnter");
  await (onto ? moveTo(onto) : send("dragOver"));
  return { moveTo, drop: () => send("drop"), cancel: () => send("dragCancel") };
}

/** Drops local files or folders on the page. */
export async function dropFiles(page: Page, files: string[], onto?: Locator) {
  await (await dragFiles(page, files, onto)).drop();
}

import {
  blockQuestion,
  blockReadRequest,
  missingBlocks as missingAnswer,
  storedBlocks,
} from "../../core/wire/blocks.ts";
import { missingBlocks } from "../../engine/content/block-index.ts";
import { readBlocks } from "../../engine/content/read.ts";
import { uploadBlocks } from "../../engine/content/upload.ts";
import { checkBrowserLimit, streamResponse, UNTRUSTED_CONTENT } from "../downloads.ts";
import { defineRoute } from "../route.ts";

export const blockRoutes = [
  defineRoute({
    name: "blocks.missing",
    method: "POST",
    path: "/volumes/{volume}/blocks/missing",
    summary: "Ask which blocks must be sent",
    purpose: "change files",
    description: "Those that are there are kept for 24 hours from now, for the commit that will name them.",
    permission: "editor",
    body: blockQuestion,
    answer: missingAnswer,
    handle: async ({ engine, volume, body }) => ({ missing: await missingBlocks(engine, volume, body.hashes) }),
  }),

  defineRoute({
    name: "blocks.write",
    method: "POST",
    path: "/volumes/{volume}/blocks",
    summary: "Store blocks",
    purpose: "change files",
    description: "Each block follows its length, as four big-endian bytes. The server hashes them and stores one pack.",
    permission: "editor",
    body: "bytes",
    answer: storedBlocks,
    handle: async ({ engine, volume, body }) => ({ blocks: await uploadBlocks(engine, volume, body) }),
  }),

  defineRoute({
    name: "blocks.read",
    method: "POST",
    path: "/volumes/{volume}/blocks/read",
    summary: "Read blocks",
    description: "Their bytes, end to end, in the order asked.",
    permission: "viewer",
    body: blockReadRequest,
    answer: "application/octet-stream",
    async handle(call) {
      const { engine, volume, body, browser } = call;
      const { size, chunks } = await readBlocks(engine, volume, body);
      checkBrowserLimit(browser, size, volume, [""], body.at);
      const headers = {
        ...UNTRUSTED_CONTENT,
        "content-type": "application/octet-stream",
        "content-length": String(size),
      };
      return streamResponse(call, chunks, { headers });
    },
  }),
];

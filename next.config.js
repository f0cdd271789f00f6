import { readFileSync } from "node:fs";

// Here, so that it holds however Next.js is started.
process.env.NEXT_TELEMETRY_DISABLED = "1";

/** A built dashboard is served under the sub-path that it was built for, whatever the environment says by then. */
function basePathIn(phase) {
  if (phase === "phase-production-server") {
    return JSON.parse(readFileSync(new URL(".next/routes-manifest.json", import.meta.url), "utf8")).basePath;
  }
  return (process.env.TOME_BASE_PATH ?? "").replace(/^\/*(?=[^/])/, "/").replace(/\/+$/, "");
}

/** @returns {import("next").NextConfig} */
export default function config(phase) {
  const basePath = basePathIn(phase);
  return {
    basePath,
    env: { TOME_BASE_PATH: basePath },
    poweredByHeader: false,
    // Or Next.js would write notes of its own into the checkout, and image and page caches into the package.
    agentRules: false,
    images: { unoptimized: true },
    experimental: { agentUpgrade: false, isrFlushToDisk: false },
    turbopack: {
      // Markdown is parsed in a worker, where this package's browser build fails for want of a `document`.
      resolveAlias: { "decode-named-character-reference": "./node_modules/decode-named-character-reference/index.js" },
    },
    // `npm run typecheck` does this, several times faster.
    typescript: { ignoreBuildErrors: true },
  };
}

const basePath = (process.env.TOME_BASE_PATH ?? "").replace(/^\/*(?=[^/])/, "/").replace(/\/+$/, "");

/** @type {import("next").NextConfig} */
export default {
  basePath,
  env: { TOME_BASE_PATH: basePath },
  poweredByHeader: false,
  turbopack: {
    // Markdown is parsed in a worker, where this package's browser build fails for want of a `document`.
    resolveAlias: { "decode-named-character-reference": "./node_modules/decode-named-character-reference/index.js" },
  },
  // `npm run typecheck` does this, several times faster.
  typescript: { ignoreBuildErrors: true },
};

const basePath = (process.env.TOME_BASE_PATH ?? "").replace(/^\/*(?=[^/])/, "/").replace(/\/+$/, "");

/** @type {import("next").NextConfig} */
export default {
  basePath,
  env: { TOME_BASE_PATH: basePath },
  poweredByHeader: false,
  // `npm run typecheck` does this, several times faster.
  typescript: { ignoreBuildErrors: true },
};

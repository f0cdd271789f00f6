/** @type {import("next").NextConfig} */
export default {
  poweredByHeader: false,
  // `npm run typecheck` does this, several times faster.
  typescript: { ignoreBuildErrors: true },
};

/** Next.js calls this as it starts, so `next dev` and `next start` print the sign-in link before any request. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === "nodejs" && !process.env.TOME_SERVING) {
    const { startUnderNext } = await import("./lib/server/next-handler.ts");
    await startUnderNext();
  }
}

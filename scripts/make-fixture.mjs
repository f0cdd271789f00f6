import { runTypeScript } from "./lib/typescript.mjs";

await runTypeScript("e2e/format-1/make.ts");

import { pngFile } from "./media-files.ts";

/** The same wobble every time, from -1 to 1. */
const noise = (step: number) => ((Math.sin(step * 12.9898) * 43_758.5453) % 1) as number;
const lossAt = (step: number) => 1.6 + 7 / (1 + step / 90) ** 0.8;

export function metricsCsv(steps: number): string {
  const rows = Array.from({ length: steps }, (_, index) => {
    const step = index + 1;
    const rate = 3e-4 * Math.min(step / 100, (1 + Math.cos((Math.PI * step) / steps)) / 2);
    const evaluation = step % 50 === 0 ? (lossAt(step) + 0.1 + step / steps / 5).toFixed(4) : "";
    const loss = (lossAt(step) * (1 + noise(step) / 25)).toFixed(4);
    return `${step},${loss},${evaluation},${rate.toExponential(3)},${(1 + noise(step + 0.5) / 3).toFixed(3)}\n`;
  });
  return `step,train_loss,eval_loss,learning_rate,grad_norm\n${rows.join("")}`;
}

export function trainingLog(steps: number, firstStep = 1): string {
  const lines = Array.from({ length: steps }, (_, index) => {
    const step = firstStep + index;
    const time = new Date(Date.UTC(2025, 2, 4, 9, 0, step * 3)).toISOString().slice(0, 19).replace("T", " ");
    if (step % 17 === 0) return `${time} \x1b[33mWARNING\x1b[0m gradient overflow, skipping step ${step}\n`;
    return `${time} INFO step ${step} loss ${(lossAt(step) * (1 + noise(step) / 25)).toFixed(4)}\n`;
  });
  return lines.join("");
}

export function analysisNotebook(): string {
  const table = `<table><thead><tr><th></th><th>step</th><th>loss</th></tr></thead>
    <tbody><tr><th>0</th><td>1</td><td>8.53</td></tr><tr><th>1</th><td>2</td><td>8.41</td></tr></tbody></table>`;
  const code = (count: number, source: string, output: object) => ({
    cell_type: "code",
    execution_count: count,
    source,
    outputs: [output],
  });
  const cells = [
    { cell_type: "markdown", source: "# Loss analysis\nWhere the **evaluation loss** leaves the training loss." },
    code(1, 'import pandas as pd\n\nruns = pd.read_csv("metrics.csv")  # one row a step\nruns.head(2)', {
      output_type: "execute_result",
      data: { "text/html": table, "text/plain": "step loss" },
    }),
    code(2, "plt.imshow(attention[0])", {
      output_type: "display_data",
      data: { "image/png": pngFile(240, 120).toString("base64") },
    }),
    code(3, 'runs["accuracy"]', { output_type: "error", traceback: ["\x1b[0;31mKeyError\x1b[0m: 'accuracy'"] }),
  ];
  return JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells }, null, 1);
}

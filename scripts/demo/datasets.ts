import { seededRandom } from "../../lib/core/testing/random.ts";
import { pngFile } from "../../lib/preview/testing/media-files.ts";
import { parquetFile } from "../../lib/preview/testing/parquet-files.ts";
import { npyFile } from "../../lib/preview/testing/tensor-files.ts";
import { put, type Studio } from "./studio.ts";

const ARITHMETIC_README = `# arithmetic

Generated questions with exact answers.

| Split | Files | Rows |
|---|---|--:|
| train | \`train/*.parquet\` | 30,000 |
| test | \`test.jsonl\` | 500 |
`;

function questions(seed: string, count: number) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, id) => {
    const draw = random.below(990 * 90 * 3);
    const [a, b] = [10 + (draw % 990), 10 + (Math.floor(draw / 990) % 90)];
    const [topic, question, answer] = [
      ["sum", `A shelf holds ${a} books and gets ${b} more. How many does it hold?`, a + b],
      ["product", `${b} crates hold ${a} apples each. How many apples is that?`, a * b],
      ["remainder", `${a} coins are put in stacks of ${b}. How many are left over?`, a % b],
    ][Math.floor(draw / (990 * 90))];
    return { id, topic, question, answer, difficulty: Number((Math.log10(a * b) / 5).toFixed(3)) };
  });
}

function questionsParquet(seed: string): Buffer {
  const rows = questions(seed, 10_000);
  const types = { id: "INT32", topic: "STRING", question: "STRING", answer: "INT32", difficulty: "DOUBLE" };
  return parquetFile({
    columnData: Object.entries(types).map(([name, type]) => ({ name, type, data: rows.map((row) => row[name]) })),
  });
}

/** The Julia set of the constant at `turn` of the way round a circle, and that constant. */
function juliaSet(turn: number) {
  const [real, imaginary] = [0.7885 * Math.cos(2 * Math.PI * turn), 0.7885 * Math.sin(2 * Math.PI * turn)];
  const image = pngFile(256, 192, (column, row) => {
    let [x, y, steps] = [3.4 * (column - 0.5), 2.55 * (row - 0.5), 0];
    for (; steps < 80 && x * x + y * y < 64; steps++) [x, y] = [x * x - y * y + real, 2 * x * y + imaginary];
    const depth = steps === 80 ? 1 : Math.max(0, steps + 1 - Math.log2(Math.log2(x * x + y * y))) / 80;
    const hue = (phase: number) => 0.55 + 0.45 * Math.cos(2 * Math.PI * (depth + turn + phase));
    return [0.5, 0.35, 0.15].map((phase) => 255 * Math.min(1, 2.2 * depth ** 0.7) * hue(phase));
  });
  return { real, imaginary, image };
}

export async function addDatasets(studio: Studio): Promise<void> {
  studio.backdate(150);
  const arithmetic = await studio.volume({ name: "arithmetic", labels: { kind: "dataset" } });
  const parts = ["0000", "0001", "0002"].map((part) => [`data/part-${part}.parquet`, questionsParquet(part)]);
  await put(arithmetic, Object.fromEntries(parts));
  studio.backdate(140);
  const test = questions("test", 500).map((row) => `${JSON.stringify(row)}\n`);
  const readme = { "README.md": ARITHMETIC_README };
  await put(arithmetic, { ...readme, "test.jsonl": test.join("") }, { op: "move", from: "data", to: "train" });

  studio.backdate(30);
  const fractals = await studio.volume({ name: "fractals", quotaMiB: 4, labels: { kind: "dataset" } });
  const sets = Array.from({ length: 24 }, (_, index) => ({
    path: `images/julia-${String(index).padStart(2, "0")}.png`,
    ...juliaSet(0.2 + index / 40),
  }));
  const labels = sets.map(({ path, real, imaginary }) => `${path},${real.toFixed(4)},${imaginary.toFixed(4)}\n`);
  const constants = Float32Array.from(sets.flatMap(({ real, imaginary }) => [real, imaginary]));
  await put(fractals, {
    ...Object.fromEntries(sets.map(({ path, image }) => [path, image])),
    "labels.csv": `image,real,imaginary\n${labels.join("")}`,
    "constants.npy": npyFile("<f4", [sets.length, 2], constants),
    "README.md":
      "# fractals\n\nJulia sets, each labelled with its constant.\n\n![One of the set](images/julia-04.png)\n",
  });

  studio.backdate(8);
  await studio.volume({ name: "scratch", retentionDays: 0 });
}

const EXTENSIONS = {
  markdown: "md markdown mdown mkd",
  notebook: "ipynb",
  csv: "csv tsv tab psv",
  jsonl: "jsonl ndjson",
  parquet: "parquet parq pq",
  safetensors: "safetensors sft",
  gguf: "gguf",
  npy: "npy",
  zip: "zip npz whl jar keras",
  image: "png jpg jpeg gif webp avif bmp ico svg",
  audio: "mp3 wav flac ogg oga opus m4a aac",
  video: "mp4 m4v webm mov ogv mkv",
  pdf: "pdf",
};

export type Format = keyof typeof EXTENSIONS | "text" | "binary";

const FORMATS = new Map(
  Object.entries(EXTENSIONS).flatMap(([format, list]) => list.split(" ").map((one) => [one, format as Format])),
);

/** In lower case and without its dot; empty when there is none. */
export function extensionOf(path: string): string {
  return /[^/]\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** The format that a file's extension promises. Other files are told apart by their first bytes. */
export function formatOfName(path: string): Format | undefined {
  return FORMATS.get(extensionOf(path));
}

/** The formats that are text underneath. */
export const TEXT_FORMATS: (Format | undefined)[] = ["csv", "jsonl", "markdown", "notebook"];

/** Whether a file that has a view of its own can also be read as text. */
export function hasSourceText(path: string): boolean {
  return TEXT_FORMATS.includes(formatOfName(path)) || extensionOf(path) === "svg";
}

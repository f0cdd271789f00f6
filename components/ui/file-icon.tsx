import clsx from "clsx";
import {
  Box,
  Braces,
  Cable,
  File,
  FileArchive,
  FileCode,
  FileSymlink,
  FileText,
  Film,
  Folder,
  Grid3x3,
  Image,
  type LucideIcon,
  Music,
  NotebookText,
  Table2,
} from "lucide-react";
import { baseName } from "@/lib/core/paths.ts";
import type { EntryType } from "@/lib/core/wire/entries.ts";

const KINDS: [LucideIcon, string][] = [
  [Box, "safetensors gguf ggml pt pth ckpt onnx bin h5 keras pb tflite msgpack"],
  [Grid3x3, "npy npz"],
  [Table2, "csv tsv parquet jsonl ndjson arrow feather xlsx"],
  [Image, "png jpg jpeg gif webp avif bmp ico svg"],
  [Music, "wav mp3 flac ogg opus m4a aac"],
  [Film, "mp4 webm mov mkv avi m4v"],
  [FileArchive, "zip tar gz tgz bz2 xz zst 7z whl"],
  [NotebookText, "ipynb"],
  [Braces, "json yaml yml toml ini cfg xml lock"],
  [FileText, "txt md markdown rst log out pdf"],
  [FileCode, "py js mjs cjs jsx ts tsx sh bash c h cc cpp cu rs go java rb r jl lua sql html css"],
];

const ICONS = new Map(KINDS.flatMap(([icon, extensions]) => extensions.split(" ").map((name) => [name, icon])));

function iconFor(path: string): LucideIcon {
  const extension = /\.([^.]+)$/.exec(baseName(path))?.[1] ?? "";
  return ICONS.get(extension.toLowerCase()) ?? File;
}

export function isImageName(path: string): boolean {
  return iconFor(path) === Image;
}

export function FileIcon({ path, type = "file", className }: { path: string; type?: EntryType; className?: string }) {
  if (type === "directory") return <Folder className={clsx("fill-accent/20 text-accent", className)} />;
  const Icon = type === "file" ? iconFor(path) : type === "symlink" ? FileSymlink : Cable;
  return <Icon className={clsx("text-muted", className)} />;
}

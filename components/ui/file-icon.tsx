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
import type { EntryType } from "@/lib/core/wire/entries.ts";
import { extensionOf, type Format, formatOfName } from "@/lib/preview/formats.ts";

const FORMAT_ICONS: Partial<Record<Format, LucideIcon>> = {
  safetensors: Box,
  gguf: Box,
  npy: Grid3x3,
  csv: Table2,
  jsonl: Table2,
  parquet: Table2,
  image: Image,
  audio: Music,
  video: Film,
  zip: FileArchive,
  notebook: NotebookText,
  markdown: FileText,
  pdf: FileText,
};

/** The extensions that name no format of a preview, or that look like another kind than their format. */
const KINDS: [LucideIcon, string][] = [
  [Box, "ggml pt pth ckpt onnx bin h5 keras pb tflite msgpack"],
  [Grid3x3, "npz"],
  [Table2, "arrow feather xlsx"],
  [Film, "avi"],
  [FileArchive, "tar gz tgz bz2 xz zst 7z"],
  [Braces, "json yaml yml toml ini cfg xml lock"],
  [FileText, "txt rst log out"],
  [FileCode, "py js mjs cjs jsx ts tsx sh bash c h cc cpp cu rs go java rb r jl lua sql html css"],
];

const ICONS = new Map(KINDS.flatMap(([icon, extensions]) => extensions.split(" ").map((name) => [name, icon])));

function iconFor(path: string): LucideIcon {
  return ICONS.get(extensionOf(path)) ?? FORMAT_ICONS[formatOfName(path) ?? "binary"] ?? File;
}

export function FileIcon({ path, type = "file", className }: { path: string; type?: EntryType; className?: string }) {
  if (type === "directory") return <Folder className={clsx("fill-accent/20 text-accent", className)} />;
  const Icon = type === "file" ? iconFor(path) : type === "symlink" ? FileSymlink : Cable;
  return <Icon className={clsx("text-muted", className)} />;
}

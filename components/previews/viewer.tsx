import { lazy } from "react";
import { type Format, formatOfName } from "@/lib/preview/formats.ts";
import { useParsed } from "./parser/use-parsed.ts";
import { usePreviewed } from "./previewed.ts";
import { Pending } from "./views/failure.tsx";
import HexView from "./views/hex-view.tsx";
import { Notes } from "./views/parts.tsx";

const TextView = lazy(() => import("./text/text-view.tsx"));
const TableView = lazy(() => import("./table/table-view.tsx"));
const ModelView = lazy(() => import("./model/model-view.tsx"));
const MarkdownView = lazy(() => import("./markup/markdown-view.tsx"));
const NotebookView = lazy(() => import("./markup/notebook-view.tsx"));
const MediaView = lazy(() => import("./media/media-view.tsx"));
const ArrayView = lazy(() => import("./views/array-view.tsx"));
const ArchiveView = lazy(() => import("./views/archive-view.tsx"));

interface ViewerProps {
  /** Shows the file as text, whatever its format. */
  asText: boolean;
  onShowText: () => void;
}

function viewOf(format: Format, onShowText: () => void) {
  switch (format) {
    case "text":
      return <TextView />;
    case "markdown":
      return <MarkdownView onShowText={onShowText} />;
    case "notebook":
      return <NotebookView onShowText={onShowText} />;
    case "csv":
    case "jsonl":
    case "parquet":
      return <TableView format={format} onShowText={onShowText} asText={<TextView />} />;
    case "safetensors":
    case "gguf":
      return <ModelView format={format} />;
    case "npy":
      return <ArrayView />;
    case "zip":
      return <ArchiveView />;
    default:
      return <HexView />;
  }
}

function Identified({ onShowText }: Pick<ViewerProps, "onShowText">) {
  const { data, ...state } = useParsed(["identity"], (parser, file) => parser.call("identify", file));
  if (!data) return <Pending {...state} />;
  return (
    <>
      <Notes tone="warning" notes={data.note ? [data.note] : []} />
      {viewOf(data.format, onShowText)}
    </>
  );
}

/** The viewer for the previewed file. Only that one is loaded. */
export function Viewer({ asText, onShowText }: ViewerProps) {
  const format = formatOfName(usePreviewed().entry.path);
  if (asText) return <TextView />;
  if (format === "image" || format === "audio" || format === "video" || format === "pdf") {
    return <MediaView format={format} />;
  }
  return <Identified onShowText={onShowText} />;
}

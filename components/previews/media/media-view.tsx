import { Music } from "lucide-react";
import { useState } from "react";
import { formatBytes } from "@/lib/core/format.ts";
import { LIMITS } from "@/lib/core/limits.ts";
import { baseName } from "@/lib/core/paths.ts";
import { oversized, unsupported } from "@/lib/preview/problems.ts";
import { contentUrl, usePreviewed } from "../previewed.ts";
import { Failure } from "../views/failure.tsx";
import { ImageView } from "./image-view.tsx";

/** What the browser shows by itself. An SVG is shown as an image, where its scripts do not run. */
export default function MediaView({ format }: { format: "image" | "audio" | "video" | "pdf" }) {
  const { volume, entry, at } = usePreviewed();
  const [failed, setFailed] = useState<string>();
  const url = contentUrl(volume.id, entry, at);
  const name = baseName(entry.path);
  const onError = () => setFailed(url);

  // Audio and video are read in ranges, so their size does not matter.
  if ((format === "image" || format === "pdf") && entry.size > LIMITS.browserDownloadBytes) {
    const error = oversized(`it is ${formatBytes(entry.size)}, and a browser downloads at most 16 MB`);
    return <Failure error={error.with({ hint: "Fetch it with the CLI." })} />;
  }
  if (failed === url) {
    return <Failure error={unsupported(`the ${format} is damaged, or in a format that this browser cannot decode`)} />;
  }
  if (format === "image") return <ImageView url={url} name={name} onError={onError} />;
  if (format === "pdf") {
    if (navigator.pdfViewerEnabled === false) return <Failure error={unsupported("this browser has no PDF viewer")} />;
    return <iframe key={url} src={`${url}#navpanes=0&view=FitH`} title={name} className="min-h-0 flex-1" />;
  }
  const player = { src: url, "aria-label": name, controls: true, preload: "metadata", onError };
  return (
    <div className="flex min-h-0 flex-1 flex-col items-center justify-center gap-6 bg-subtle p-4">
      {format === "audio" && <Music className="size-10 text-faint" />}
      {format === "audio" ? (
        <audio {...player} className="w-full max-w-md" />
      ) : (
        <video {...player} playsInline className="max-h-full rounded-md" />
      )}
    </div>
  );
}

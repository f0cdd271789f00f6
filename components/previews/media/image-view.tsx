import clsx from "clsx";
import { useState } from "react";
import { Segmented } from "@/components/ui/segmented.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import { Footer, Scroller } from "../views/parts.tsx";

const ZOOMS = [
  { value: "fit", label: "Fit" },
  { value: "actual", label: "Actual size" },
] as const;

/** A dataset's images can be 28 pixels wide. Those are enlarged to about this, without blurring. */
const SMALLEST = 256;

export function ImageView({ url, name, onError }: { url: string; name: string; onError: () => void }) {
  const [size, setSize] = useState<{ width: number; height: number }>();
  const [zoom, setZoom] = useState<"fit" | "actual">("fit");
  const scale = size && zoom === "fit" ? Math.floor(SMALLEST / Math.max(size.width, size.height, 1)) : 0;
  return (
    <>
      <Scroller label="Image" className="flex bg-subtle p-4">
        {/* biome-ignore lint/performance/noImgElement: the server never processes users' files */}
        <img
          src={url}
          alt={name}
          className={clsx(
            "checkered m-auto",
            zoom === "fit" ? "max-h-full min-w-0 max-w-full object-contain" : "max-w-none",
          )}
          style={size && scale > 1 ? { width: size.width * scale, imageRendering: "pixelated" } : undefined}
          onLoad={({ currentTarget: image }) => setSize({ width: image.naturalWidth, height: image.naturalHeight })}
          onError={onError}
        />
      </Scroller>
      <Footer>
        <span className="mr-auto">{size && `${formatNumber(size.width)} × ${formatNumber(size.height)} pixels`}</span>
        <Segmented label="Zoom" size="sm" options={ZOOMS} value={zoom} onChange={setZoom} />
      </Footer>
    </>
  );
}

import { useState } from "react";
import { formatCount, formatNumber } from "@/lib/core/format.ts";
import { foldForSearch } from "@/lib/core/paths.ts";
import type { Model } from "@/lib/preview/tensors/model.ts";
import { clip, formatValue, type Value } from "@/lib/preview/values.ts";
import { Scroller, SearchBar } from "../views/parts.tsx";

const SHORT = 160;
const LONGEST = 100_000;
const MOST_KEYS = 1000;

function textOf(value: Value): string {
  if (!Array.isArray(value)) return formatValue(value, true);
  return `[${value.map((item) => (typeof item === "number" ? formatValue(item, true) : JSON.stringify(item))).join(", ")}]`;
}

function MetadataValue({ value, length }: { value: Value; length: number | undefined }) {
  const text = textOf(value);
  if (text.length <= SHORT && length === undefined) return text;
  const size = Array.isArray(value)
    ? formatCount(length ?? value.length, "item")
    : formatCount(text.length, "character");
  return (
    <details className="group">
      <summary className="truncate rounded-sm">
        <span className="font-sans text-accent">{size}</span>{" "}
        <span className="text-muted group-open:hidden">{clip(text, SHORT).replaceAll("\n", " ")}</span>
      </summary>
      <div className="pt-1.5">
        {clip(text, LONGEST)}
        {length !== undefined && Array.isArray(value) && (
          <span className="font-sans text-muted"> and {formatNumber(length - value.length)} more</span>
        )}
      </div>
    </details>
  );
}

export function MetadataList({ model: { metadata, listLengths } }: { model: Model }) {
  const [search, setSearch] = useState("");
  const sought = foldForSearch(search.trim());
  const all = Object.entries(metadata);
  const found = all.filter(([key, value]) => foldForSearch(`${key} ${clip(textOf(value), SHORT)}`).includes(sought));
  if (all.length === 0) return <p className="py-14 text-center text-muted">This file has no metadata.</p>;
  return (
    <>
      <SearchBar label="Search metadata" value={search} onSearch={setSearch} />
      <Scroller label="Metadata">
        <dl className="font-mono text-xs">
          {found.slice(0, MOST_KEYS).map(([key, value]) => (
            <div
              key={key}
              className="grid grid-cols-1 gap-x-4 border-line/60 border-b px-4 py-1.5 @xl:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]"
            >
              <dt className="wrap-anywhere text-muted">{clip(key, SHORT)}</dt>
              <dd className="wrap-anywhere whitespace-pre-wrap">
                <MetadataValue value={value} length={Object.hasOwn(listLengths, key) ? listLengths[key] : undefined} />
              </dd>
            </div>
          ))}
        </dl>
        {found.length === 0 && <p className="py-14 text-center text-muted">No key matches.</p>}
        {found.length > MOST_KEYS && <p className="p-4 text-muted">Search to see the other keys.</p>}
      </Scroller>
    </>
  );
}

import { Badge } from "@/components/ui/badge.tsx";
import { Notice } from "@/components/ui/states.tsx";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import type { Fact } from "@/lib/preview/tensors/architecture.ts";
import type { Model } from "@/lib/preview/tensors/model.ts";
import { type DtypeShare, dtypeShares, formatParameters } from "@/lib/preview/tensors/structure.ts";
import { seriesColour } from "../series-colour.ts";
import { Facts } from "../views/parts.tsx";

const MOST_DTYPES = 24;

export function formatShare(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  if (part > 0 && percent < 0.1) return "<0.1%";
  return part < whole && percent > 99.9 ? ">99.9%" : `${Number(percent.toFixed(1))}%`;
}

function Figure({ label, value, detail }: { label: string; value: string; detail: string }) {
  return (
    <div className="min-w-0 px-3 py-3 @lg:px-4">
      <dt className="text-muted text-xs">{label}</dt>
      <dd className="truncate font-semibold text-lg tabular-nums tracking-tight @lg:text-2xl">{value}</dd>
      <dd className="text-[11px] text-muted tabular-nums @lg:text-xs">{detail}</dd>
    </div>
  );
}

function Dtypes({ shares, total }: { shares: DtypeShare[]; total: number }) {
  return (
    <div className="border-t px-3 py-3 @lg:px-4">
      <div aria-hidden className="flex h-2 gap-0.5 overflow-hidden rounded-full">
        {shares.map(({ dtype, parameters }, index) => (
          <span
            key={dtype}
            className="min-w-1"
            style={{ flexGrow: (1000 * parameters) / total, background: seriesColour(index) }}
          />
        ))}
      </div>
      <ul aria-label="Dtypes" className="mt-2.5 flex flex-wrap gap-x-5 gap-y-1 text-xs tabular-nums">
        {shares.map(({ dtype, parameters, bytes }, index) => (
          <li key={dtype} className="flex items-center gap-1.5">
            <span className="size-2 rounded-full" style={{ background: seriesColour(index) }} />
            <span className="max-w-40 truncate font-medium">{dtype}</span>{" "}
            <span className="text-muted">
              {formatShare(parameters, total)} · {formatBytes(bytes)}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** What a person wants to know of a model first. */
export function Summary({ model, facts, bytes }: { model: Model; facts: Fact[]; bytes: number }) {
  const { format, tensors, parameterCount } = model;
  const shares = dtypeShares(tensors);
  const fact = (label: string) => facts.find((one) => one.label === label)?.value;
  const [title, family] = [fact("Name"), fact("Architecture")].filter(Boolean);
  const sizes = facts.filter(({ label }) => !["Name", "Architecture", "Quantisation"].includes(label));
  const bits = (8 * sumOf(shares, (share) => share.bytes)) / parameterCount;

  return (
    <div className="flex flex-col gap-4">
      <div className="flex flex-wrap items-center gap-2">
        <h3 className="wrap-anywhere mr-1 font-semibold text-lg tracking-tight">{title ?? "Tensors"}</h3>
        {family && <Badge tone="accent">{family}</Badge>}
        <Badge>{format}</Badge>
      </div>
      {parameterCount === 0 ? (
        <Notice>This file holds no weights: it has 0 parameters.</Notice>
      ) : (
        <div className="rounded-lg border">
          <dl className="grid grid-cols-3 divide-x">
            <Figure label="Parameters" value={formatParameters(parameterCount)} detail={formatNumber(parameterCount)} />
            <Figure
              label={fact("Quantisation") ? "Quantisation" : shares.length > 1 ? "Main dtype" : "Dtype"}
              value={fact("Quantisation") ?? shares[0]?.dtype ?? ""}
              detail={`${Number(bits.toFixed(2))} bits a weight`}
            />
            <Figure label="Size" value={formatBytes(bytes)} detail={formatCount(tensors.length, "tensor")} />
          </dl>
          {shares.length > 1 && <Dtypes shares={shares.slice(0, MOST_DTYPES)} total={parameterCount} />}
        </div>
      )}
      {sizes.length > 0 && <Facts facts={sizes} className="@max-lg:grid @max-lg:grid-cols-3 @max-lg:gap-x-2" />}
    </div>
  );
}

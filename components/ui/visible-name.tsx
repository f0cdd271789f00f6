import { nameParts } from "./name-parts.ts";

/** A name or a path, with a marked sign for each character that would not show. */
export function VisibleName({ name, className }: { name: string; className?: string }) {
  return (
    <bdi className={className}>
      {nameParts(name).map(({ start, text, sign }) =>
        sign ? (
          <span key={start} className="mx-px rounded-xs bg-warning-soft px-0.5 font-mono text-warning text-xs">
            {text}
          </span>
        ) : (
          text
        ),
      )}
    </bdi>
  );
}

import clsx from "clsx";
import { type ReactNode, useId } from "react";

/** The document's title: the most specific part first. Render one on each page. */
export function PageTitle({ parts }: { parts: (string | null | undefined)[] }) {
  return <title>{[...parts.filter(Boolean), "Tome"].join(" · ")}</title>;
}

/** A page of ordinary length: a centred column that scrolls under the header. */
export function Page({ width = "wide", children }: { width?: "narrow" | "wide"; children: ReactNode }) {
  return (
    <div className="relative min-h-0 flex-1 overflow-y-auto">
      <div className={clsx("mx-auto px-4 py-6 sm:px-6 sm:py-8", width === "narrow" ? "max-w-4xl" : "max-w-6xl")}>
        {children}
      </div>
    </div>
  );
}

interface SectionProps {
  title: string;
  description?: ReactNode;
  children: ReactNode;
}

/** One topic of a settings page: what it is on the left, its controls on the right. */
export function Section({ title, description, children }: SectionProps) {
  const id = useId();
  return (
    <section
      aria-labelledby={id}
      className="grid gap-x-10 gap-y-3 border-t py-6 first-of-type:border-t-0 first-of-type:pt-0 md:grid-cols-[14rem_minmax(0,1fr)]"
    >
      <div>
        <h2 id={id} className="font-semibold">
          {title}
        </h2>
        {description && <p className="mt-1 text-pretty text-muted">{description}</p>}
      </div>
      <div className="flex min-w-0 flex-col gap-3">{children}</div>
    </section>
  );
}

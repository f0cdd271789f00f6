import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import { useLayoutEffect, useRef } from "react";
import { Link } from "@/components/api/navigation.tsx";
import { volumeName } from "@/components/api/volumes.ts";
import { CopyButton } from "@/components/ui/copy-button.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { baseName, splitPath } from "@/lib/core/paths.ts";
import { usePlace } from "./place.ts";

export function Breadcrumbs() {
  const { volume, folder, writable, hrefOf } = usePlace();
  const names = splitPath(folder);
  const paths = ["", ...names.map((_, index) => names.slice(0, index + 1).join("/"))];

  // A long path scrolls, and its end matters most.
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    if (folder !== "") list.current?.scrollTo({ left: list.current.scrollWidth });
  }, [folder]);

  return (
    <nav aria-label="Breadcrumbs" className="flex h-8 min-w-0 flex-1 items-center">
      <ol ref={list} className="flex min-w-0 items-center overflow-x-auto [scrollbar-width:none]">
        {paths.map((path) => (
          <li key={path} className="flex shrink-0 items-center">
            {path !== "" && <ChevronRight className="size-3.5 text-faint" />}
            <Link
              href={hrefOf(path)}
              draggable={false}
              aria-current={path === folder ? "page" : undefined}
              data-drop-path={writable ? path : undefined}
              className={clsx(
                "max-w-64 truncate rounded-md px-1.5 py-1 text-[14px] -outline-offset-2 hover:bg-hover data-drop-active:bg-accent-soft data-drop-active:text-accent data-drop-active:ring-1 data-drop-active:ring-accent data-drop-active:ring-inset",
                path === folder ? "font-semibold" : "text-muted hover:text-fg",
              )}
            >
              <VisibleName name={path === "" ? volumeName(volume) : baseName(path)} />
            </Link>
          </li>
        ))}
      </ol>
      {folder !== "" && <CopyButton text={folder} label="Copy the path" className="*:size-3.5" />}
    </nav>
  );
}

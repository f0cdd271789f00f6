import NextLink from "next/link";
import { usePathname, useRouter } from "next/navigation";
import { type ComponentProps, useCallback, useMemo } from "react";
import { BASE_PATH } from "./client.ts";
import { type Address, parseAddress } from "./urls.ts";

export function useAddress(): Address {
  const pathname = usePathname();
  return useMemo(() => parseAddress(pathname), [pathname]);
}

/** The page's present address, as `urls` would give it. */
export function currentHref(): string {
  return location.pathname.slice(BASE_PATH.length) + location.search;
}

/** What tells one page from another: not the query, nor the path inside a volume. */
function pageOf(href: string): string {
  return href
    .replace(/[?#].*/s, "")
    .split("/", 5)
    .join("/");
}

/** Changes the address without asking the server, if it stays on this page. Next's hooks follow the history. */
function moveWithinPage(href: string, replace = false): boolean {
  if (pageOf(href) !== pageOf(currentHref())) return false;
  history[replace || href === currentHref() ? "replaceState" : "pushState"](null, "", BASE_PATH + href);
  return true;
}

/** Goes to an address from `urls`. */
export function useNavigate() {
  const router = useRouter();
  return useCallback(
    (href: string, { replace = false } = {}) => {
      if (!moveWithinPage(href, replace)) router[replace ? "replace" : "push"](href);
    },
    [router],
  );
}

/** A link to an address from `urls`. */
export function Link(props: ComponentProps<"a"> & { href: string }) {
  return (
    <NextLink
      prefetch={false}
      onNavigate={(event) => {
        if (moveWithinPage(props.href)) event.preventDefault();
      }}
      {...props}
    />
  );
}

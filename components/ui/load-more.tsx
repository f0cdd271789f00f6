import type { UseInfiniteQueryResult } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { Button } from "./button.tsx";
import { ErrorNotice } from "./states.tsx";

/** The end of a paged list. It loads the next page as it nears the view, and can be pressed after a failure. */
export function LoadMore({ query, children }: { query: UseInfiniteQueryResult; children: string }) {
  const { hasNextPage, isFetching, isFetchNextPageError, error, fetchNextPage } = query;
  const button = useRef<HTMLButtonElement>(null);
  const ready = hasNextPage && !isFetching && !isFetchNextPageError;
  useEffect(() => {
    if (!ready || !button.current) return;
    const observer = new IntersectionObserver((sightings) => {
      if (sightings.some(({ isIntersecting }) => isIntersecting)) void fetchNextPage({ cancelRefetch: false });
    });
    observer.observe(button.current);
    return () => observer.disconnect();
  }, [ready, fetchNextPage]);

  if (!hasNextPage) return null;
  return (
    <div className="flex flex-col items-center gap-2 p-3 [overflow-anchor:none]">
      {isFetchNextPageError && <ErrorNotice error={error} />}
      <Button ref={button} size="sm" busy={query.isFetchingNextPage} onClick={() => fetchNextPage()}>
        {children}
      </Button>
    </div>
  );
}

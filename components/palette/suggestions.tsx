import { useQueries, useQuery } from "@tanstack/react-query";
import { Files, HardDrive, History, Layers, Settings2 } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { useAddress, useNavigate } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { environmentsQuery, volumeName, volumesQuery } from "@/components/api/volumes.ts";
import { useAccountActions } from "@/components/frame/account-menu.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import type { MenuAction } from "@/components/ui/menu.tsx";
import { useSettled } from "@/components/ui/use-settled.ts";
import { baseName, foldForSearch, parentPath } from "@/lib/core/paths.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { pageActions } from "./open.ts";

const GROUP_SIZE = 8;
const FILES_CONSIDERED = 100;

export interface Suggestion {
  id: string;
  label: string;
  detail?: string | undefined;
  icon: ReactNode;
  onSelect: () => void;
}

/** Those whose label holds the text: whole matches first, then the earliest. */
function best(suggestions: Suggestion[], text: string): Suggestion[] {
  const wanted = foldForSearch(text);
  return suggestions
    .map((suggestion) => {
      const label = foldForSearch(suggestion.label);
      return { suggestion, position: label.indexOf(wanted), whole: Number(label === wanted) };
    })
    .filter(({ position }) => position >= 0)
    .sort((left, right) => right.whole - left.whole || left.position - right.position)
    .map(({ suggestion }) => suggestion);
}

/** Text with a slash is a path, completed in its folder; other text is looked for in the whole volume. */
function useMatchingEntries(volume: VolumeInfo | undefined, typed: string) {
  const text = useSettled(typed, 100);
  const wanted = volume !== undefined && typed !== "";
  const { data = [], isLoading } = useQuery({
    queryKey: keys.volume(volume?.id ?? "", "palette", text),
    enabled: wanted && text !== "",
    queryFn: async ({ signal }) => {
      const where = text.includes("/") ? { path: parentPath(text) } : { recursive: true };
      const query = { ...where, search: baseName(text) || undefined, limit: FILES_CONSIDERED };
      return (await api.volume(volume?.id ?? "").entries(query, { signal })).items;
    },
  });
  return { entries: wanted ? data : [], searching: wanted && (isLoading || text !== typed) };
}

export function useSuggestions(text: string) {
  const address = useAddress();
  const navigate = useNavigate();
  const go = (href: string) => () => navigate(href);
  const environments = useQuery(environmentsQuery).data ?? [];
  const volumes = useQueries({ queries: environments.map(({ name }) => volumesQuery(name)) }).flatMap(
    ({ data }) => data ?? [],
  );
  const volume = volumes.find(
    ({ name, environment }) => name === address.volume && environment === address.environment,
  );
  const { entries, searching } = useMatchingEntries(volume, text);

  const tabs = volume && [
    { label: "Go to files", icon: Files, onSelect: go(urls.files(volume)) },
    { label: "Go to history", icon: History, onSelect: go(urls.history(volume)) },
    { label: "Go to volume settings", icon: Settings2, onSelect: go(urls.volumeSettings(volume)) },
  ];
  const actions: MenuAction[] = [...pageActions.useValue(), ...(tabs ?? []), ...useAccountActions().flat()];

  const volumeItems = volumes.map((each) => ({
    id: each.id,
    label: volumeName(each),
    detail: environments.length > 1 ? each.environment : undefined,
    icon: <HardDrive className="text-muted" />,
    onSelect: go(urls.files(each)),
  }));
  const environmentItems = environments.map(({ name }) => ({
    id: urls.volumes(name),
    label: name,
    icon: <Layers className="text-muted" />,
    onSelect: go(urls.volumes(name)),
  }));
  const actionItems = actions.map(({ label, icon: Icon, onSelect }) => ({
    id: label,
    label,
    icon: Icon && <Icon className="text-muted" />,
    onSelect,
  }));
  const fileItems = volume
    ? entries.map(({ path, type }) => ({
        // cmdk trims ids, which would confuse "run" with "run ". An address has no spaces.
        id: urls.files(volume, path),
        label: baseName(path),
        detail: parentPath(path),
        icon: <FileIcon path={path} type={type} />,
        onSelect: go(urls.files(volume, path)),
      }))
    : [];

  // A letter from the middle of an action's word would bury the files under most of the actions.
  const matchingActions = actionItems.filter(({ label }) =>
    foldForSearch(` ${label}`).includes(foldForSearch(` ${text}`)),
  );

  // Files come last: they arrive late, and must not move what the user is about to choose.
  const groups = [
    { heading: "Volumes", items: best(volumeItems, text).slice(0, GROUP_SIZE) },
    { heading: "Actions", items: best(matchingActions, text) },
    { heading: "Environments", items: environments.length > 1 ? best(environmentItems, text) : [] },
    { heading: `In ${address.volume}`, items: best(fileItems, baseName(text)).slice(0, 2 * GROUP_SIZE) },
  ];
  return { groups: groups.filter(({ items }) => items.length > 0), searching };
}

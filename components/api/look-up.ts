import { type Lookup, lookUpAll } from "@/lib/client/conflicts.ts";
import { api } from "./client.ts";
import { whileSignedIn } from "./sign-in-again.ts";

/** Finds what is at any number of a volume's paths now. */
export function lookupIn(volumeId: string): Lookup {
  return (all) =>
    lookUpAll(all, async (paths) => (await whileSignedIn(() => api.volume(volumeId).lookup({ paths }))).items);
}

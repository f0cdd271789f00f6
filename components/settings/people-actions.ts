import { api, SERVER_URL } from "@/components/api/client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { toastError } from "@/components/ui/toast.ts";
import type { PersonChanges, PersonInfo } from "@/lib/core/wire/people.ts";
import { askChange } from "./ask-change.tsx";
import { refreshAccess } from "./queries.ts";
import { showSecret } from "./show-secret.tsx";

export async function changeRole({ id, name }: PersonInfo, role: PersonChanges["role"], self: boolean) {
  const change = () => api.access.changePerson(id, { role });
  if (self && role !== "admin") {
    const description = "If you are no longer an admin, only another admin can change it back.";
    return askChange({ title: "Change your own role?", description, action: "Change my role", change });
  }
  await whileSignedIn(change).then(refreshAccess, (error) => toastError(`Could not change the role of ${name}`, error));
}

export async function giveToken({ id, name }: PersonInfo) {
  try {
    const token = await whileSignedIn(() => api.access.createPersonalToken(id));
    await showSecret(token, `Send it to ${name} privately. It signs them in at ${SERVER_URL}.`);
  } catch (error) {
    toastError(`Could not make a token for ${name}`, error);
  }
}

export function askRemove({ id, name, singleSignOn }: PersonInfo) {
  const wayBack = " Single sign-on lets them back in if its rules give them a role; “No access” keeps them out.";
  return askChange({
    title: `Remove ${name}?`,
    description: `Their tokens and sign-ins end at once. Their volumes and files stay.${singleSignOn ? wayBack : ""}`,
    action: "Remove person",
    change: () => api.access.removePerson(id),
  });
}

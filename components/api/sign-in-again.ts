import { createStore } from "@/components/ui/store.ts";
import { hasCode } from "@/lib/core/errors.ts";

/** While the sign-in has lapsed, the function that ends the wait. */
export const lapsedSignIn = createStore<(() => void) | undefined>(undefined);

let waiting: Promise<void> | undefined;

/** Asks the user to sign in without leaving the page, and resolves when they have. All callers share one dialog. */
export function signInAgain(): Promise<void> {
  waiting ??= new Promise((resolve) => {
    lapsedSignIn.set(() => {
      waiting = undefined;
      lapsedSignIn.set(undefined);
      resolve();
    });
  });
  return waiting;
}

/** Makes a request, and makes it again after signing in if the sign-in had lapsed. */
export async function whileSignedIn<Answer>(request: () => Promise<Answer>): Promise<Answer> {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      if (!hasCode(error, "Unauthenticated")) throw error;
      await signInAgain();
    }
  }
}

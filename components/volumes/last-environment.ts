import { preference } from "@/components/ui/preference.ts";

export const lastEnvironment = preference("environment");

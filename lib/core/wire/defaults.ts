import type { z } from "zod";
import { newVolume, volumeInfo } from "./volumes.ts";

const SETTINGS = { quotaMiB: true, retentionDays: true } as const;

export const volumeDefaults = volumeInfo.pick(SETTINGS);
export const defaultsChanges = newVolume.pick(SETTINGS);

export type VolumeDefaults = z.output<typeof volumeDefaults>;
export type DefaultsChanges = z.output<typeof defaultsChanges>;

import type { Volume } from "../volume.ts";

interface Access {
  readOnly?: boolean | undefined;
}

interface NamedOptions extends Access {
  /** The directory of the volume to show; its root by default. */
  subPath?: string | undefined;
  /** Commit every few seconds. On by default. */
  backgroundCommits?: boolean | undefined;
}

interface TmpfsOptions extends Access {
  /** By default the system's limit, half of its memory. */
  sizeMiB?: number | undefined;
}

interface DiskOptions extends Access {
  /** By default, what the file's first bytes say. */
  format?: "raw" | "qcow2" | "vmdk" | undefined;
  /** `ext2`, `ext3` or `ext4`, which are told apart without it. */
  fstype?: string | undefined;
}

/** What a sandbox shows at one of its paths. */
export type Mount =
  | ({ kind: "named"; volume: Volume | string } & NamedOptions)
  | ({ kind: "bind"; path: string } & Access)
  | ({ kind: "tmpfs" } & TmpfsOptions)
  | ({ kind: "disk"; path: string } & DiskOptions);

export type MountOf<Kind extends Mount["kind"]> = Extract<Mount, { kind: Kind }>;

export const Mount = {
  /** A volume, or its name. */
  named(volume: Volume | string, options: NamedOptions = {}): MountOf<"named"> {
    const readOnly = options.readOnly ?? (typeof volume !== "string" && volume.isReadOnly);
    return { ...options, kind: "named", volume, readOnly };
  },

  /** A directory or file of the host, shared live. */
  bind(path: string, { readOnly = false }: Access = {}): MountOf<"bind"> {
    return { kind: "bind", path, readOnly };
  },

  /** Memory that lasts as long as the sandbox. */
  tmpfs({ readOnly = false, ...options }: TmpfsOptions = {}): MountOf<"tmpfs"> {
    return { ...options, kind: "tmpfs", readOnly };
  },

  /** The file system in a disk image. */
  disk(path: string, { readOnly = false, ...options }: DiskOptions = {}): MountOf<"disk"> {
    return { ...options, kind: "disk", path, readOnly };
  },
};

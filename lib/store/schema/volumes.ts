import { type Generated, type RawBuilder, sql } from "kysely";
import type { EntryType } from "../../core/wire/entries.ts";
import type { Dialect } from "../database.ts";

/** The `died` of a row that no commit has ended. */
export const LIVE = Number.MAX_SAFE_INTEGER;

type Flag = 0 | 1;

// docs/storage-format.md says what each column means. Times are in milliseconds since 1970.
export interface VolumeTables {
  environments: { name: string; createdAt: number };
  volumes: {
    key: Generated<number>;
    id: string;
    environment: string;
    name: string | null;
    version: 1 | 2;
    createdAt: number;
    createdBy: string;
    updatedAt: number;
    labels: string;
    quotaMiB: number | null;
    retentionDays: number;
    expiresAt: number | null;
    head: Generated<number>;
    oldestCommit: Generated<number>;
    keptCommits: Generated<string>;
    usedBytes: Generated<number>;
    fileCount: Generated<number>;
    storedBytes: Generated<number>;
    nextId: number;
    sweep: Generated<number>;
    sweepDue: Generated<number>;
    purgeDue: Generated<Flag>;
    deleted: Generated<Flag>;
  };
  commits: {
    volume: number;
    number: number;
    createdAt: number;
    createdBy: string;
    actions: string;
    actionCount: number;
    usedBytes: number;
    fileCount: number;
  };
  entries: {
    id: Generated<number>;
    volume: number;
    parent: number;
    name: string;
    folded: string | null;
    born: number;
    died: number;
    placed: number;
    removed: Flag;
    rank: Flag;
    type: EntryType;
    size: number;
    mtime: number;
    mode: number;
    etag: string | null;
    list: number | null;
    target: string | null;
    link: number | null;
    node: number | null;
    files: number;
    descendants: number;
    children: number;
    subdirectories: number;
    reach: number;
  };
  orphans: { volume: number; node: number };
  extents: { volume: number; list: number; start: number; hash: string; size: number };
  blocks: {
    volume: number;
    hash: string;
    size: number;
    crc: number;
    pack: number;
    start: number;
    touchedAt: number;
    claims: number;
    sweep: number;
    damaged: Flag;
  };
  packs: { id: Generated<number>; volume: number; key: string; size: number; condemned: Generated<Flag> };
  stagings: {
    volume: number;
    id: string;
    owner: string;
    key: string | null;
    reserveBytes: number;
    createdAt: number;
    expiresAt: number;
  };
  stagedPages: { volume: number; staging: string; page: number; operations: string };
  mounts: {
    volume: number;
    id: string;
    owner: string;
    host: string;
    path: string;
    subPath: string;
    readOnly: Flag;
    commit: number;
    createdAt: number;
    createdBy: string;
    expiresAt: number;
  };
  pins: { volume: number; commit: number; expiresAt: number };
  receipts: { key: string; volume: number; fingerprint: string; answer: string; createdAt: number };
}

const guardOf = (index: string) => `type <> '${index}'`;

/**
 * A condition that every entry meets. PostgreSQL takes no hints, and among indexes that start alike it will pick one
 * that reads a whole directory to find a row. So there each index of `entries` is partial on a condition of its own,
 * and a query can use only the one whose condition it states. `Dialect.indexed` and `lookUp` do that themselves.
 */
export function allowsIndex(index: string): RawBuilder<boolean> {
  return sql.raw(guardOf(index));
}

export function volumeSchema({ text, serial, rowId, clustered, guardedIndexes }: Dialect["types"]): string[] {
  const entriesIndex = (name: string, columns: string, condition?: string, kind = "index") => {
    const conditions = [condition, guardedIndexes && guardOf(name)].filter(Boolean).join(" and ");
    return `create ${kind} ${name} on entries (${columns})${conditions && ` where ${conditions}`}`;
  };
  const number = "bigint not null";
  const counter = `${number} default 0`;
  const string = `${text} not null`;
  return [
    `create table environments (name ${text} primary key, "createdAt" ${number})`,

    `create table volumes (
      key ${serial}, id ${string} unique, environment ${string}, name ${text}, version ${number},
      "createdAt" ${number}, "createdBy" ${string}, "updatedAt" ${number}, labels ${string},
      "quotaMiB" bigint, "retentionDays" double precision not null, "expiresAt" bigint,
      head ${counter}, "oldestCommit" ${counter}, "keptCommits" ${string} default '[]',
      "usedBytes" ${counter}, "fileCount" ${counter}, "storedBytes" ${counter}, "nextId" ${number},
      sweep ${counter}, "sweepDue" ${counter}, "purgeDue" ${counter}, deleted ${counter},
      unique (environment, name))`,

    `create table commits (
      volume ${number}, number ${number}, "createdAt" ${number}, "createdBy" ${string}, actions ${string},
      "actionCount" ${number}, "usedBytes" ${number}, "fileCount" ${number}, primary key (volume, number))`,

    `create table entries (
      id ${rowId}, volume ${number}, parent ${number}, name ${string}, folded ${text},
      born ${number}, died ${number}, placed ${number}, removed ${number}, rank ${number}, type ${string},
      size ${number}, mtime ${number}, mode ${number}, etag ${text}, list bigint, target ${text}, link bigint,
      node bigint, files ${number}, descendants ${number}, children ${number}, subdirectories ${number},
      reach ${number})`,
    entriesIndex("entries_by_path", "volume, parent, name, died", undefined, "unique index"),
    entriesIndex("entries_by_name", "volume, parent, died, rank, name, born, folded"),
    entriesIndex("entries_by_size", "volume, parent, rank, size, name, born", `died = ${LIVE}`),
    entriesIndex("entries_by_mtime", "volume, parent, rank, mtime, name, born", `died = ${LIVE}`),
    entriesIndex("entries_by_birth", "volume, parent, born"),
    entriesIndex("entries_ended", "volume, died, born", `died < ${LIVE}`),
    entriesIndex("entries_removed", "volume, died, id", "removed = 1"),
    entriesIndex("entries_by_node", "volume, node, died", "node is not null"),
    entriesIndex("entries_directories", "volume, parent, died, born, node, name", "node is not null"),
    entriesIndex("entries_by_list", "volume, list, size", "list is not null"),

    `create table orphans (volume ${number}, node ${number}, primary key (volume, node)) ${clustered}`,

    `create table extents (
      volume ${number}, list ${number}, start ${number}, hash ${string}, size ${number},
      primary key (volume, list, start)) ${clustered}`,

    `create table blocks (
      volume ${number}, hash ${string}, size ${number}, crc ${number}, pack ${number}, start ${number},
      "touchedAt" ${number}, claims ${number}, sweep ${number}, damaged ${number},
      primary key (volume, hash)) ${clustered}`,
    "create index blocks_by_pack on blocks (pack, start, size)",

    `create table packs (id ${serial}, volume ${number}, key ${string} unique, size ${number}, condemned ${counter})`,
    "create index packs_by_volume on packs (volume, condemned)",

    `create table stagings (
      volume ${number}, id ${string}, owner ${string}, key ${text}, "reserveBytes" ${number},
      "createdAt" ${number}, "expiresAt" ${number}, primary key (volume, id))`,

    `create table "stagedPages" (
      volume ${number}, staging ${string}, page ${number}, operations ${string}, primary key (volume, staging, page))`,

    `create table mounts (
      volume ${number}, id ${string}, owner ${string}, host ${string}, path ${string}, "subPath" ${string},
      "readOnly" ${number}, "commit" ${number}, "createdAt" ${number}, "createdBy" ${string}, "expiresAt" ${number},
      primary key (volume, id))`,

    `create table pins (volume ${number}, "commit" ${number}, "expiresAt" ${number}, primary key (volume, "commit"))`,

    `create table receipts (
      key ${text} primary key, volume ${number}, fingerprint ${string}, answer ${string}, "createdAt" ${number})`,
    `create index receipts_by_age on receipts ("createdAt")`,
  ];
}

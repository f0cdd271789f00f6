export {
  BlocksMissingError,
  BootStartError,
  CommitExpiredError,
  CommitNotFoundError,
  DataCorruptError,
  DirectoryNotEmptyError,
  DownloadTooLargeError,
  EnvironmentNotFoundError,
  type ErrorCode,
  ExecFailedError,
  ExecTimeoutError,
  InternalError,
  InvalidArgumentError,
  InvalidNameError,
  InvalidRangeError,
  IsADirectoryError,
  LimitExceededError,
  NoSpaceError,
  NotADirectoryError,
  NotFoundError,
  PathAlreadyExistsError,
  PathEscapeError,
  PathNotFoundError,
  PermissionDeniedError,
  PreconditionFailedError,
  QuotaExceededError,
  RateLimitedError,
  ReadOnlyError,
  SandboxAlreadyExistsError,
  SandboxNotFoundError,
  TomeError,
  UnauthenticatedError,
  UnavailableError,
  VolumeAlreadyExistsError,
  VolumeBusyError,
  VolumeInUseError,
  VolumeNotFoundError,
} from "../core/errors.ts";
export type { CommitResult } from "../core/wire/commits.ts";
export type { Entry } from "../core/wire/entries.ts";
export type { VolumeInfo } from "../core/wire/volumes.ts";
export { Client } from "./client.ts";
export type { MountCommitResult, MountReloadResult, MountStatus, MountWarning } from "./mount/results.ts";
export type { MountOptions, VolumeMount } from "./mount/volume-mount.ts";
export type { ClientOptions } from "./options.ts";
export type { ExecOptions, ExecResult } from "./sandbox/exec.ts";
export { Mount } from "./sandbox/mount.ts";
export { Sandbox, type SandboxOptions } from "./sandbox/sandbox.ts";
export type { DownloadResult } from "./transfer/download.ts";
export type { Progress, SkippedPath, TransferResult } from "./transfer/progress.ts";
export type { UploadResult } from "./transfer/upload.ts";
export type { UploadBatch } from "./upload-batch.ts";
export { Volume } from "./volume.ts";

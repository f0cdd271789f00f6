/** The error catalogue: each code with its HTTP status. Codes that only clients raise have none. */
export const ERROR_STATUS = {
  InvalidArgument: 400,
  InvalidName: 400,
  PathEscape: 400,
  Unauthenticated: 401,
  PermissionDenied: 403,
  ReadOnly: 403,
  DownloadTooLarge: 403,
  NotFound: 404,
  EnvironmentNotFound: 404,
  VolumeNotFound: 404,
  PathNotFound: 404,
  CommitNotFound: 404,
  CommitExpired: 410,
  VolumeAlreadyExists: 409,
  PathAlreadyExists: 409,
  NotADirectory: 409,
  IsADirectory: 409,
  DirectoryNotEmpty: 409,
  VolumeInUse: 409,
  BlocksMissing: 409,
  PreconditionFailed: 412,
  LimitExceeded: 413,
  InvalidRange: 416,
  RateLimited: 429,
  DataCorrupt: 500,
  Internal: 500,
  Unavailable: 503,
  QuotaExceeded: 507,
  NoSpace: 507,
  VolumeBusy: undefined,
  ExecFailed: undefined,
  ExecTimeout: undefined,
  BootStart: undefined,
  SandboxAlreadyExists: undefined,
  SandboxNotFound: undefined,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** Facts about an error that a program can act on. They travel beside `code` and `detail`. */
export interface ErrorFields {
  /** What to do next. */
  hint?: string;
  path?: string;
  /** The position, from 0, of the operation that a commit refused. */
  operation?: number;
  /** `DownloadTooLarge`: the CLI line to use. */
  command?: string;
  /** `BlocksMissing`: the blocks to send again. `DataCorrupt`: the damaged one. */
  hashes?: string[];
  size?: number;
  limit?: number;
  quotaBytes?: number;
  usedBytes?: number;
  neededBytes?: number;
  retryAfterSeconds?: number;
  /** `ExecFailed`: why the program never started. */
  kind?: string;
  /** `BootStart`: the step that failed. */
  stage?: string;
  errno?: string;
  [field: string]: unknown;
}

/** An error as `application/problem+json`. */
export interface Problem extends ErrorFields {
  status: number;
  code: ErrorCode;
  detail: string;
}

export interface TomeError extends ErrorFields {}

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor assigns these optional fields
export abstract class TomeError extends Error {
  abstract readonly code: ErrorCode;
  readonly #fields: ErrorFields;

  constructor(detail: string, { cause, ...fields }: ErrorFields = {}) {
    super(detail, cause === undefined ? undefined : { cause });
    this.#fields = fields;
    Object.assign(this, fields);
  }

  get status(): number | undefined {
    return ERROR_STATUS[this.code];
  }

  /** @internal The same error with more facts. */
  with(fields: ErrorFields): TomeError {
    return new ERROR_CLASSES[this.code](this.message, { cause: this.cause, ...this.#fields, ...fields });
  }

  /** @internal */
  toProblem(): Problem {
    return { status: this.status ?? 500, code: this.code, detail: this.message, ...this.#fields };
  }
}

type ErrorClass<Code extends ErrorCode> = new (detail: string, fields?: ErrorFields) => TomeError & { code: Code };

function withCode<Code extends ErrorCode>(code: Code): ErrorClass<Code> {
  return class extends TomeError {
    readonly code = code;
    override readonly name = `${code}Error`;
  };
}

export class InvalidArgumentError extends withCode("InvalidArgument") {}
export class InvalidNameError extends withCode("InvalidName") {}
export class PathEscapeError extends withCode("PathEscape") {}
export class UnauthenticatedError extends withCode("Unauthenticated") {}
export class PermissionDeniedError extends withCode("PermissionDenied") {}
export class ReadOnlyError extends withCode("ReadOnly") {}
export class DownloadTooLargeError extends withCode("DownloadTooLarge") {}
export class NotFoundError extends withCode("NotFound") {}
export class EnvironmentNotFoundError extends withCode("EnvironmentNotFound") {}
export class VolumeNotFoundError extends withCode("VolumeNotFound") {}
export class PathNotFoundError extends withCode("PathNotFound") {}
export class CommitNotFoundError extends withCode("CommitNotFound") {}
export class CommitExpiredError extends withCode("CommitExpired") {}
export class VolumeAlreadyExistsError extends withCode("VolumeAlreadyExists") {}
export class PathAlreadyExistsError extends withCode("PathAlreadyExists") {}
export class NotADirectoryError extends withCode("NotADirectory") {}
export class IsADirectoryError extends withCode("IsADirectory") {}
export class DirectoryNotEmptyError extends withCode("DirectoryNotEmpty") {}
export class VolumeInUseError extends withCode("VolumeInUse") {}
export class BlocksMissingError extends withCode("BlocksMissing") {}
export class PreconditionFailedError extends withCode("PreconditionFailed") {}
export class LimitExceededError extends withCode("LimitExceeded") {}
export class InvalidRangeError extends withCode("InvalidRange") {}
export class RateLimitedError extends withCode("RateLimited") {}
export class DataCorruptError extends withCode("DataCorrupt") {}
export class InternalError extends withCode("Internal") {}
export class UnavailableError extends withCode("Unavailable") {}
export class QuotaExceededError extends withCode("QuotaExceeded") {}
export class NoSpaceError extends withCode("NoSpace") {}
export class VolumeBusyError extends withCode("VolumeBusy") {}
export class ExecFailedError extends withCode("ExecFailed") {}
export class ExecTimeoutError extends withCode("ExecTimeout") {}
export class BootStartError extends withCode("BootStart") {}
export class SandboxAlreadyExistsError extends withCode("SandboxAlreadyExists") {}
export class SandboxNotFoundError extends withCode("SandboxNotFound") {}

const ERROR_CLASSES: { [Code in ErrorCode]: ErrorClass<Code> } = {
  InvalidArgument: InvalidArgumentError,
  InvalidName: InvalidNameError,
  PathEscape: PathEscapeError,
  Unauthenticated: UnauthenticatedError,
  PermissionDenied: PermissionDeniedError,
  ReadOnly: ReadOnlyError,
  DownloadTooLarge: DownloadTooLargeError,
  NotFound: NotFoundError,
  EnvironmentNotFound: EnvironmentNotFoundError,
  VolumeNotFound: VolumeNotFoundError,
  PathNotFound: PathNotFoundError,
  CommitNotFound: CommitNotFoundError,
  CommitExpired: CommitExpiredError,
  VolumeAlreadyExists: VolumeAlreadyExistsError,
  PathAlreadyExists: PathAlreadyExistsError,
  NotADirectory: NotADirectoryError,
  IsADirectory: IsADirectoryError,
  DirectoryNotEmpty: DirectoryNotEmptyError,
  VolumeInUse: VolumeInUseError,
  BlocksMissing: BlocksMissingError,
  PreconditionFailed: PreconditionFailedError,
  LimitExceeded: LimitExceededError,
  InvalidRange: InvalidRangeError,
  RateLimited: RateLimitedError,
  DataCorrupt: DataCorruptError,
  Internal: InternalError,
  Unavailable: UnavailableError,
  QuotaExceeded: QuotaExceededError,
  NoSpace: NoSpaceError,
  VolumeBusy: VolumeBusyError,
  ExecFailed: ExecFailedError,
  ExecTimeout: ExecTimeoutError,
  BootStart: BootStartError,
  SandboxAlreadyExists: SandboxAlreadyExistsError,
  SandboxNotFound: SandboxNotFoundError,
};

export function errorFromProblem({ status: _status, code, detail, ...fields }: Problem): TomeError {
  // A newer server may know codes that this client does not.
  return new (Object.hasOwn(ERROR_CLASSES, code) ? ERROR_CLASSES[code] : InternalError)(detail, fields);
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is TomeError {
  return error instanceof TomeError && codes.includes(error.code);
}

/** The `code` of a system or driver error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

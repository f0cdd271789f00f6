/** The stated limits on tokens, sign-ins and callers. */
export const ACCESS_LIMITS = {
  /** Of a token or a person. */
  nameLength: 128,
  tokensPerPerson: 1000,
  tokenVolumes: 100,
  tokenSeconds: 100 * 365 * 24 * 60 * 60,
  /** Cookies and links from one token. Past this the oldest end. */
  signInsPerToken: 1000,
  /** Different wrong tokens from one address in a minute. */
  failedSignIns: 20,
  /** On one server. */
  eventStreamsPerPerson: 256,
} as const;

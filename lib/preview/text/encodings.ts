/** The encodings that can be chosen, by their standard labels, with a name for people. */
export const ENCODINGS = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16 LE",
  "utf-16be": "UTF-16 BE",
  "utf-32le": "UTF-32 LE",
  "utf-32be": "UTF-32 BE",
  "windows-1252": "Windows-1252 (Western)",
  "iso-8859-15": "ISO 8859-15 (Western)",
  macintosh: "Mac Roman (Western)",
  "windows-1250": "Windows-1250 (Central European)",
  "iso-8859-2": "ISO 8859-2 (Central European)",
  "windows-1257": "Windows-1257 (Baltic)",
  "windows-1254": "Windows-1254 (Turkish)",
  "windows-1251": "Windows-1251 (Cyrillic)",
  "koi8-r": "KOI8-R (Cyrillic)",
  "iso-8859-5": "ISO 8859-5 (Cyrillic)",
  ibm866: "IBM 866 (Cyrillic)",
  "windows-1253": "Windows-1253 (Greek)",
  "iso-8859-7": "ISO 8859-7 (Greek)",
  "windows-1255": "Windows-1255 (Hebrew)",
  "windows-1256": "Windows-1256 (Arabic)",
  "iso-8859-6": "ISO 8859-6 (Arabic)",
  "windows-1258": "Windows-1258 (Vietnamese)",
  "windows-874": "Windows-874 (Thai)",
  gb18030: "GB 18030 (Chinese)",
  big5: "Big5 (Chinese)",
  shift_jis: "Shift JIS (Japanese)",
  "euc-jp": "EUC-JP (Japanese)",
  "euc-kr": "EUC-KR (Korean)",
} as const;

export type Encoding = keyof typeof ENCODINGS;

/** The longer marks come first, because UTF-32 LE's starts with UTF-16 LE's. */
export const BYTE_ORDER_MARKS = new Map<Encoding, string>([
  ["utf-32le", "\xff\xfe\0\0"],
  ["utf-32be", "\0\0\xfe\xff"],
  ["utf-8", "\xef\xbb\xbf"],
  ["utf-16le", "\xff\xfe"],
  ["utf-16be", "\xfe\xff"],
]);

export const MULTI_BYTE_CODE_PAGES: Encoding[] = ["gb18030", "big5", "shift_jis", "euc-jp", "euc-kr"];

/** The encoding that a label such as "latin1" or "cp1251" names. */
export function encodingOfLabel(label: string): Encoding | undefined {
  const known = (name: string) => (Object.hasOwn(ENCODINGS, name) ? (name as Encoding) : undefined);
  try {
    return known(label.toLowerCase()) ?? known(new TextDecoder(label).encoding.replace("gbk", "gb18030"));
  } catch {
    return undefined;
  }
}

/** The bytes in one code unit. */
export function unitBytes(encoding: Encoding): number {
  return encoding.startsWith("utf-32") ? 4 : encoding.startsWith("utf-16") ? 2 : 1;
}

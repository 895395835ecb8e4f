/** "1 file", "no files", "12,345 files". */
export function countOf(count: number, noun: string): string {
  return `${count === 0 ? 'no' : formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatNumber(count: number): string {
  // toLocaleString loads locale data on first use, which costs more than a small query.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const scaled = bytes / 1000 ** power;
  return `${scaled.toFixed(power > 0 && scaled < 100 ? 1 : 0)} ${units[power]}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

/** Control characters, line separators and the marks that reorder text. */
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out the characters that would end a line or command a terminal. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For notifications, status items and reports, which make links of `[a](b)` and icons of `$(a)`, and have no escapes. */
export function inert(text: string): string {
  return printable(text).replace(/(?<=[\]$])\(/g, '\u200b(');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** The unfinished name of the include that a text ends in, with its opening delimiter. The client asks this too. */
export function nameBeingTyped(lineStart: string): string | undefined {
  return /^\s*(?:#|%:)\s*(?:include(?:_next)?|import)\s*("[^"]*|<[^>]*)$/.exec(lineStart)?.[1];
}

/** "a", "a and b", "a, b and 3 more". */
export function someNames(names: readonly string[], most = 3): string {
  const shown =
    names.length > most
      ? [...names.slice(0, most - 1), `${formatNumber(names.length - most + 1)} more`]
      : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? '');
}

/** File names and source text must stay text wherever an editor would give them meaning. */
import { printable } from '../core/text';

/** A code span whose fence is longer than any run of backticks in it. */
export function code(text: string): string {
  const shown = printable(text);
  const fence = '`'.repeat(
    (shown.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0) + 1,
  );
  return shown.includes('`') ? `${fence} ${shown} ${fence}` : fence + shown + fence;
}

export function markdownLink(markdown: string, target: string): string {
  return `[${markdown}](${target.replaceAll('(', '%28').replaceAll(')', '%29')})`;
}

/** For notifications and status items, which make links of `[a](b)` and icons of `$(a)`, and have no escapes. */
export function inert(text: string): string {
  return printable(text).replace(/(?<=[\]$])\(/g, '\u200b(');
}

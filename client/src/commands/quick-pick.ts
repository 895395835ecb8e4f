/** A quick pick draws `$(name)` as an icon unless it is escaped. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\((?=[\w-]+(?:~\w+)?\))/g, '\\$&');
}

/** The slow and obvious way to find includes, phase by phase as the C standard has it, to check the fast one by. */
export function plainScan(bytes) {
  const raw = bytes.toString('latin1');
  // Phases 1 and 2: one kind of line end, and no splices. Each character remembers where it was.
  const characters = [];
  for (let offset = 0, line = 0; offset < raw.length;) {
    const splice = /^\\[ \t\f\v]*(\r\n|\r|\n)/.exec(raw.slice(offset));
    const lineEnd = /^(\r\n|\r|\n)/.exec(raw.slice(offset));
    if (!splice) characters.push({ text: lineEnd ? '\n' : raw[offset], line, offset });
    if (splice || lineEnd) line++;
    offset += (splice ?? lineEnd ?? ' ')[0].length;
  }
  const text = characters.map((character) => character.text).join('');

  // Phase 3, one token at a time.
  const found = [];
  let position = 0;
  const take = (pattern) => {
    const token = pattern.exec(text.slice(position))?.[0];
    position += token?.length ?? 0;
    return token;
  };
  const takeSpace = () => take(/^(?:[ \t\f\v]|\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*)+/);
  const takeRestOfLine = (inDirective) => {
    let rest = '';
    while (position < text.length && text[position] !== '\n') {
      // A raw string is read as it was written, with its splices.
      const opening = inDirective
        ? null
        : /^(?:u8|[uUL])?R"([^\s()\\]{0,16})\(/.exec(raw.slice(characters[position].offset));
      if (opening) {
        const end = raw.indexOf(`)${opening[1]}"`, characters[position].offset + opening[0].length);
        while (
          position < text.length &&
          (end < 0 || characters[position].offset < end + opening[1].length + 2)
        )
          position++;
      } else
        rest += takeSpace()
          ? ' '
          : take(/^(?:\d(?:\w|'\w)*|\w+|"(?:\\[^\n]|[^"\n])*"?|'(?:\\[^\n]|[^'\n])*'?|[^])/);
    }
    position++;
    return rest.trim();
  };
  while ((takeSpace(), position < text.length)) {
    const { line } = characters[position];
    const isDirective = take(/^(?:#|%:)/) !== undefined;
    const keyword = isDirective && (takeSpace(), take(/^[a-z_]\w*/i));
    const isInclude = ['include', 'include_next', 'import', 'embed'].includes(keyword);
    const name = isInclude ? (takeSpace(), take(/^(?:"[^"\n]*"|<[^>\n]*>)/)) : undefined;
    const rest = takeRestOfLine(isDirective);
    const spelling = name ?? (/^["<]/.test(rest) ? '' : rest);
    if (isInclude && !['', '""', '<>'].includes(spelling))
      found.push({ keyword, line, spelling: name ?? 'computed' });
  }
  return found;
}

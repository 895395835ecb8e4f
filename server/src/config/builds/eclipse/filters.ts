/** The resource filters of `.project`, which hide some of the files and folders that lie in a folder. */
import { getOrCreate, NONE } from '../../../core/collections';
import { basename, dirname } from '../../../core/files/paths';
import { all, type Element, first, textAt } from '../xml';

export interface Resource {
  /** As the project knows it. */
  readonly name: string;
  readonly path: string;
}

/** The bits of a filter's type. Without the first, it hides what it matches. */
const enum Type {
  KeepsOnly = 1,
  Files = 4,
  Folders = 8,
  Inherited = 16,
}

type Matcher = (resource: Resource) => boolean;

interface Filter {
  readonly type: number;
  readonly matches: Matcher;
}

const ATTRIBUTES = new Map<string | undefined, (resource: Resource) => string>([
  ['name', ({ name }) => basename(name)],
  ['projectRelativePath', ({ name }) => name],
  ['location', ({ path }) => path],
]);

export class Filters {
  /** By the name of their folder; '' for the project. */
  private readonly byFolder = new Map<string, Filter[]>();

  /** `onUnread` is told the folder of each filter that goes by a date, a size or the like. */
  constructor(description: Element | undefined, onUnread: (folder: string) => void) {
    for (const filter of all(description, 'filteredResources/filter')) {
      const [folder, type] = [textAt(filter, 'name'), Number(textAt(filter, 'type'))];
      const matcher = matcherOf(first(filter, 'matcher'));
      if (!matcher) onUnread(folder);
      // One that is not read hides nothing.
      const matches = matcher ?? ((): boolean => (type & Type.KeepsOnly) !== 0);
      getOrCreate(this.byFolder, folder, () => []).push({ type, matches });
    }
  }

  get isEmpty(): boolean {
    return this.byFolder.size === 0;
  }

  /** Whether a file shows, and so each folder between it and `top`: the link that leads there, which no filter hides. */
  shows(file: Resource, top: string): boolean {
    let resource = file;
    for (let kind = Type.Files; resource.name.length > top.length; kind = Type.Folders) {
      const folder = parentOf(resource.name);
      if (!passes(resource, this.within(folder), kind)) return false;
      resource = { name: folder, path: dirname(resource.path) };
    }
    return true;
  }

  private within(folder: string): Filter[] {
    const above = folder === '' ? NONE : this.within(parentOf(folder));
    return [...above.filter(({ type }) => type & Type.Inherited), ...(this.byFolder.get(folder) ?? NONE)];
  }
}

function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}

function passes(resource: Resource, filters: readonly Filter[], kind: Type): boolean {
  const own = filters.filter(({ type }) => type & kind);
  const keeping = own.filter(({ type }) => type & Type.KeepsOnly);
  const matching = own.filter(({ matches }) => matches(resource));
  return (
    (keeping.length === 0 || matching.length > 0) && matching.every((filter) => keeping.includes(filter))
  );
}

function matcherOf(element: Element | undefined): Matcher | undefined {
  const kind = textAt(element, 'id').split('.').at(-1);
  const text = textAt(element, 'arguments');
  if (kind === 'multiFilter') return attributeMatcher(text);
  if (kind === 'regexFilterMatcher') return attributeMatcher(`1.0-name-matches-true-true-${text}`);
  const inner = all(element, 'arguments/matcher').map(matcherOf);
  if (!inner.every((matcher) => matcher !== undefined)) return undefined;
  if (kind === 'andFilterMatcher') return (resource) => inner.every((matches) => matches(resource));
  if (kind === 'orFilterMatcher') return (resource) => inner.some((matches) => matches(resource));
  if (kind === 'notFilterMatcher') return (resource) => !inner.some((matches) => matches(resource));
  return undefined;
}

/** For `1.0-name-matches-false-false-*.c`. The two flags say that case counts, and that it is a regular expression. */
function attributeMatcher(text: string): Matcher | undefined {
  const [, key, heedsCase, isRegular, pattern = ''] =
    /^1\.0-(\w+)-matches-(\w+)-(\w+)-(.*)$/.exec(text) ?? [];
  const valueOf = ATTRIBUTES.get(key);
  const source = isRegular === 'true' ? pattern : fromWildcards(pattern);
  try {
    const expression = new RegExp(`^(?:${source})$`, heedsCase === 'true' ? '' : 'i');
    return valueOf && ((resource) => expression.test(valueOf(resource)));
  } catch {
    // Java has forms of its own.
    return undefined;
  }
}

/** A `*` matches slashes too. */
function fromWildcards(pattern: string): string {
  return pattern.replace(/[^\w\s]/g, (sign) => (sign === '*' ? '.*' : sign === '?' ? '.' : `\\${sign}`));
}

/** An Eclipse project's files: its folder, with the linked resources of `.project` laid over it. */
import { kindByExtension } from '../../../core/files/file-kinds';
import type { FileTree } from '../../../core/files/file-tree';
import {
  basename,
  childPath,
  dirname,
  fromWindows,
  isWithin,
  normalize,
  pathBelow,
  resolvePath,
} from '../../../core/files/paths';
import { filterInTime } from '../../patterns';
import type { Warn } from '../../reading';
import { expandVariables } from '../options';
import { all, type Element, textAt } from '../xml';
import { Filters, type Resource } from './filters';

export class Resources {
  readonly name: string;
  private readonly links: Resource[] = [];
  private readonly filters: Filters;
  private readonly descriptionPath: string;
  private readonly variables: Map<string, string>;

  constructor(
    private readonly tree: FileTree,
    readonly directory: string,
    description: Element | undefined,
    warn: Warn,
  ) {
    this.name = textAt(description, 'name') || basename(directory);
    this.descriptionPath = childPath(directory, '.project');
    this.filters = new Filters(description, (folder) =>
      warn(
        `${this.descriptionPath}: a resource filter of ${folder || 'the project'} cannot be evaluated, and hides nothing`,
      ),
    );
    this.variables = new Map(
      all(description, 'variableList/variable').map((each) => [textAt(each, 'name'), textAt(each, 'value')]),
    );
    for (const link of all(description, 'linkedResources/link')) {
      const uri = textAt(link, 'locationURI');
      if (uri.startsWith('virtual:')) continue;
      const [name, location] = [textAt(link, 'name'), uri ? decoded(uri) : textAt(link, 'location')];
      const path = this.locate(location);
      if (path) this.links.push({ name, path });
      else
        warn(
          `${this.descriptionPath}: the link ${name} is left out, as a variable in ${location} is not known`,
        );
    }
    this.links.sort((a, b) => b.name.length - a.name.length);
  }

  /** The folders in which a new source would become a resource. */
  get folders(): string[] {
    return [this.directory, ...this.links.map(({ path }) => path)].flatMap((path) => {
      const entry = this.tree.entryAt(path, true);
      return entry?.kind === 'folder' ? entry.path : [];
    });
  }

  /** The place on disk of a path in the project. */
  pathOf(name: string): string {
    const link = this.linkOver(name);
    return normalize(
      link ? childPath(link.path, pathBelow(link.name, name)) : childPath(this.directory, name),
    );
  }

  /** `PROJECT_LOC`, `PARENT-2-PROJECT_LOC`, or one of the project's own. */
  variable(name: string, depth = 0): string | undefined {
    const [, count = '0', base = name] = /^PARENT-(\d{1,2})-(.*)$/.exec(name) ?? [];
    const own = this.variables.get(base);
    const builtIn =
      base === 'PROJECT_LOC'
        ? this.directory
        : base === 'WORKSPACE_LOC'
          ? dirname(this.directory)
          : undefined;
    const path = own !== undefined && depth < 4 ? this.locate(decoded(own), depth + 1) : builtIn;
    return path && normalize(path + '/..'.repeat(Number(count)));
  }

  sources(): Resource[] {
    const { filters, descriptionPath } = this;
    const shows = (source: Resource): boolean =>
      filters.shows(source, this.linkOver(source.name)?.name ?? '');
    const sources = this.unfilteredSources();
    return filters.isEmpty ? sources : filterInTime(sources, shows, `${descriptionPath}: a resource filter`);
  }

  private linkOver(name: string): Resource | undefined {
    return this.links.find((link) => isWithin(link.name, name));
  }

  private unfilteredSources(): Resource[] {
    const found = new Map<string, string>();
    const pending = [{ name: '', path: this.directory }, ...this.links.toReversed()];
    for (const { name, path } of pending) {
      const entry = this.tree.entryAt(path, true);
      if (entry?.kind !== 'folder') {
        if (kindByExtension(name) === 'source') found.set(name, entry?.path ?? path);
        continue;
      }
      for (const inner of this.tree.list(entry).values()) {
        const isFollowed =
          inner.kind === 'folder' ? !inner.name.startsWith('.') : kindByExtension(inner.name) === 'source';
        if (isFollowed) pending.push({ name: name ? `${name}/${inner.name}` : inner.name, path: inner.path });
      }
    }
    return [...found].map(([name, path]) => ({ name, path }));
  }

  /** A location may start with a variable's bare name. Undefined if one is not known. */
  private locate(location: string, depth = 0): string | undefined {
    const plain = fromWindows(
      location.replace(/^file:\/*(?=\/[^/]|[A-Za-z]:)/, '').replace(/^\/(?=[A-Za-z]:)/, ''),
    );
    const marked = plain.replace(/^[A-Za-z_][\w-]*(?=\/|$)/, '${$&}');
    const path = expandVariables(marked, /^\$\{([^}]*)\}/g, (name) => this.variable(name, depth));
    return path.includes('${') ? undefined : normalize(resolvePath(this.directory, path));
  }
}

function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    // A percent sign that is part of a name.
    return uri;
  }
}

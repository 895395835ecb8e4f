import { onTestFinished } from 'vitest';
import { parseSettings } from '../../server/src/config/settings';
import { resolvePath } from '../../server/src/core/files/paths';
import { workspaceContext } from '../../server/src/core/context/context';
import { exportMap } from '../../server/src/core/features/export/export';
import { Git } from '../../server/src/workspace/git/git';
import { singleThreaded } from '../../server/src/workspace/machine/single-threaded-host';
import { Workspace } from '../../server/src/workspace/workspace';
import { MemoryFileSystem } from './memory-file-system';

/**
 * One string describes many files. `//- a.c` starts a file, and `//- a.h b.h` makes several alike.
 * `//- a.c : -Iinc` also gives it a unit in compile_commands.json.
 */
export function parseFixture(text) {
  const files = {};
  const units = [];
  for (const section of text
    .replace(/^ +/gm, '')
    .split(/^\/\/- /m)
    .slice(1)) {
    const [, names, flags, content] = /^(.*?)(?: :(.*))?(?:\n([^]*))?$/.exec(section);
    for (const name of names.trim().split(' ')) {
      files[name] = content || files[name] || '';
      if (flags !== undefined) units.push({ directory: '.', file: name, command: `gcc ${flags} -c ${name}` });
    }
  }
  return units.length > 0 ? { ...files, 'compile_commands.json': JSON.stringify(units) } : files;
}

/** A compiler with one macro and one system folder, which records how it is run. */
export function fakeCompiler() {
  const calls = [];
  return {
    calls,
    find: (program) =>
      program.includes('/') ? program : program === 'git' ? undefined : `/usr/bin/${program}`,
    async run(path, args, { input }) {
      calls.push({ path, args, input });
      const stderr = '#include <...> search starts here:\n /usr/include\nEnd of search list.\n';
      const macros = [
        '__GNUC__ 12',
        'include_map_knows__has_include ',
        'include_map_knows__has_embed ',
        'include_map_knows__has_builtin ',
      ];
      const stdout = args.includes('-dM')
        ? macros.map((macro) => `#define ${macro}\n`).join('')
        : input.replace(/__has_builtin\((\w+)\)/g, (_, name) => Number(name.startsWith('__builtin')));
      return { succeeded: true, stdout, stderr };
    },
  };
}

export function memoryHost(fileSystem, programs = fakeCompiler()) {
  const machine = { environment: {}, systemFolders: ['/usr/include'], git: new Git(programs) };
  return { ...singleThreaded(machine, fileSystem, programs), scannerCount: 2 };
}

/** A live workspace on an in-memory disk. Paths are relative to its root. */
export class Project {
  notices = [];

  constructor(
    files,
    {
      platform = 'linux',
      root = platform === 'windows' ? 'C:/work' : '/work',
      programs,
      host,
      disk,
      ...options
    } = {},
  ) {
    Object.assign(this, { root, options, disk: disk ?? new MemoryFileSystem(platform) });
    this.disk.makeFolder(root);
    for (const [name, content] of Object.entries(typeof files === 'string' ? parseFixture(files) : files))
      this.disk.write(this.path(name), content);
    const base = memoryHost(this.disk, programs);
    this.workspace = new Workspace({ ...base, ...host?.(base) }, this.setup(), {
      notify: ({ level, message }) => this.notices.push(`${level}: ${message}`),
    });
    this.map = this.workspace.map;
  }

  setup() {
    const { settings, editorFiles, others, folders = [this.root], ...rest } = this.options;
    const parsed = parseSettings(settings, editorFiles, others);
    return {
      folders: folders.map((path) => ({ path, settings: parsed })),
      trusted: true,
      queryCompiler: true,
      allowWorkspaceCompiler: false,
      ...rest,
    };
  }

  path = (name) => resolvePath(this.root, name);
  file = (name) => this.map.tree.fileAt(this.path(name));
  labels = (files) => files.map((file) => this.map.label(file)).sort();
  ready = () => this.workspace.whenReady().then(() => this);

  get warnings() {
    return this.notices.filter((notice) => notice.startsWith('warning'));
  }

  configure(options) {
    Object.assign(this.options, options);
    this.workspace.configure(this.setup());
    return this.ready();
  }

  announce(...names) {
    this.workspace.pathsChanged(names.map((name) => ({ path: this.path(name), replaced: true })));
    return this.ready();
  }

  write(name, content) {
    this.disk.write(this.path(name), content);
    return this.announce(name);
  }

  remove(name) {
    this.disk.remove(this.path(name));
    return this.announce(name);
  }

  rename(from, to) {
    this.disk.rename(this.path(from), this.path(to));
    return this.announce(from, to);
  }

  type(name, text) {
    this.workspace.setDocument(this.path(name), text, true);
    return this.ready();
  }

  close(name) {
    this.workspace.closeDocument(this.path(name));
    return this.ready();
  }

  records(name) {
    return exportMap(workspaceContext(this.map)).includes.filter(({ from }) => from === name);
  }

  /** "exact inc/a.h", "ambiguous a/x.h b/x.h" or "missing", for each include of a file. */
  links(name) {
    return this.records(name).map(({ resolution, to, candidates }) =>
      [resolution, ...(to ? [to] : candidates)].join(' '),
    );
  }

  states(name) {
    return this.records(name).map(({ state }) => state);
  }

  /** What the first unit opens besides its source, in order. */
  opened() {
    const { build } = this.map;
    return [...build.units[0].files].slice(1).map((number) => this.map.label(build.files[number].file));
  }
}

export function project(files, options) {
  const opened = new Project(files, options);
  onTestFinished(() => opened.workspace.dispose());
  return opened.ready();
}

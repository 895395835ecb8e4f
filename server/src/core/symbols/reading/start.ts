/** How a file is compiled, or would be. */
import { getOrCreate, NONE } from '../../collections';
import { extensionOf, kindByExtension } from '../../files/file-kinds';
import type { File, Folder } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import { query } from '../../map/memos';
import type { Include } from '../../map/records';
import type { UnitResult } from '../../preprocess/report';
import { COMPILER_OPERATORS, FILE_OPERATORS } from '../../preprocess/unit';
import type { Searcher } from '../../resolve/searcher';

export interface Start extends Pick<UnitResult, 'compiler' | 'flagMacros' | 'isOptimized'> {
  readonly file: File;
  /** The unit that compiles it, or for a header, the first that reads it. Otherwise the flags are a neighbour's. */
  readonly unit: UnitResult | undefined;
  /** With none, headers are guessed. */
  readonly searcher: Searcher | undefined;
  readonly forced: readonly Include[];
  /** A header to read before it. */
  readonly prelude?: File;
  /** Its includes are not followed. */
  readonly isAlone?: boolean;
}

/** With no build at all. System headers take their usual branches for these. */
const ANY_COMPILER: Start['compiler'] = {
  macros: [
    '__STDC__ 1',
    '__STDC_VERSION__ 201710L',
    '__STDC_HOSTED__ 1',
    '__GNUC__ 12',
    '__GNUC_MINOR__ 2',
  ].map((operand) => ({ keyword: 'define', operand })),
  operators: [
    ...FILE_OPERATORS,
    ...COMPILER_OPERATORS.filter((name) => /^__has_(?:attribute|builtin)$/.test(name)),
  ],
  answers: new Map(),
  isClang: false,
};

export function isPlainC(map: IncludeMap, file: File): boolean {
  const isCompiledAsC = map.build?.unitsOf(file).every(({ language }) => language === 'c') ?? true;
  return (
    isCompiledAsC && (/^[chH]$/.test(extensionOf(file.name)) || kindByExtension(file.name) === undefined)
  );
}

/** For a quick look at what a file itself declares. */
export function startAlone(file: File): Start {
  return {
    file,
    unit: undefined,
    compiler: ANY_COMPILER,
    flagMacros: NONE,
    isOptimized: false,
    searcher: undefined,
    forced: NONE,
    isAlone: true,
  };
}

/** One for each way that the file is built. */
export function startsOf(map: IncludeMap, file: File): Start[] {
  const { build, environment } = map;
  const own = build?.unitsOf(file) ?? NONE;
  const reader = own.length === 0 && build?.useOf(file) ? firstReaders(map).get(file) : undefined;
  const startBy = (like: UnitResult | undefined, unit: UnitResult | undefined): Start => ({
    file,
    unit,
    compiler: like?.compiler ?? ANY_COMPILER,
    flagMacros: like?.flagMacros ?? NONE,
    isOptimized: like?.isOptimized ?? false,
    searcher: unit && environment.searcherFor(build!.searchPaths[unit.searchPath]!),
    forced: like ? map.forcedInto(build!.sourceOf(like)) : NONE,
  });
  if (own.length === 0) return [startBy(reader ?? nearestUnit(map, file.folder), reader)];
  const ways = new Map(
    own.map((unit) => [JSON.stringify([unit.searchPath, unit.flagMacros, unit.isOptimized]), unit]),
  );
  return [...ways.values()].map((unit) => startBy(unit, unit));
}

/** A C source, if any reads the file. */
const firstReaders = query(['links'], (map: IncludeMap): ReadonlyMap<File, UnitResult> => {
  const { units, files } = map.build!;
  const byNumber = new Map<number, UnitResult>();
  const isSeen = new Uint8Array(files.length);
  for (const unit of units.toSorted((a, b) => Number(a.language !== 'c') - Number(b.language !== 'c')))
    for (const number of unit.files)
      if (isSeen[number] === 0 && (isSeen[number] = 1)) byNumber.set(number, unit);
  return new Map([...byNumber].map(([number, unit]) => [files[number]!.file, unit]));
});

const unitsByFolder = query(['links'], ({ build }: IncludeMap): ReadonlyMap<Folder, UnitResult> => {
  const byFolder = new Map<Folder, UnitResult>();
  for (const unit of build?.units ?? NONE)
    if (unit.language === 'c') getOrCreate(byFolder, build!.sourceOf(unit).folder, () => unit);
  for (const [{ parent }, unit] of byFolder) if (parent && !byFolder.has(parent)) byFolder.set(parent, unit);
  return byFolder;
});

function nearestUnit(map: IncludeMap, start: Folder): UnitResult | undefined {
  const byFolder = unitsByFolder(map);
  let folder: Folder | undefined = start;
  while (folder && !byFolder.has(folder)) folder = folder.parent;
  return folder && byFolder.get(folder);
}

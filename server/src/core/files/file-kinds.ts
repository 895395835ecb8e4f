export type FileKind = 'source' | 'header';

const SOURCES = ['c', 'cc', 'cp', 'cpp', 'cxx', 'c++', 'm', 'mm', 's', 'sx'];
const HEADERS = ['h', 'hh', 'hp', 'hpp', 'hxx', 'h++', 'inl', 'ipp', 'tcc', 'tpp'];

export const C_EXTENSIONS: readonly string[] = [...SOURCES, ...HEADERS];

/** The editor's names for the languages that go through the C preprocessor. */
export const C_LANGUAGES: readonly string[] = ['c', 'cpp', 'objective-c', 'objective-cpp', 'cuda-cpp'];

const KINDS = new Map<string, FileKind>([
  ...SOURCES.map((extension) => [extension, 'source'] as const),
  ...HEADERS.map((extension) => [extension, 'header'] as const),
]);

export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? '' : name.slice(dot + 1);
}

export function kindByExtension(name: string): FileKind | undefined {
  return KINDS.get(extensionOf(name).toLowerCase());
}

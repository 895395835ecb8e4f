import type { Location, Range } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { File, Folder } from '../core/files/nodes';
import { fromWindows } from '../core/files/paths';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import type { Span } from '../core/scan/positions';

/** Undefined for a document that is not on a disk. */
export function pathOf(uri: string, windows: boolean): string | undefined {
  const { scheme, authority, path } = URI.parse(uri);
  if (scheme !== 'file') return undefined;
  const absolute = authority && authority !== 'localhost' ? `//${authority}${path}` : path;
  return (windows ? fromWindows(absolute.replace(/^\/(?=[a-z]:)/i, '')) : absolute).replace(
    /(?<=[^:])\/+$/,
    '',
  );
}

export function uriOfPath(path: string): string {
  return URI.file(path).toString();
}

export function uriOf(map: IncludeMap, node: File | Folder): string {
  return uriOfPath(map.layout.visiblePath(node));
}

export function rangeOf({ startLine, startColumn, endLine, endColumn }: Span): Range {
  return { start: { line: startLine, character: startColumn }, end: { line: endLine, character: endColumn } };
}

export function lineStart(line: number): Range {
  return { start: { line, character: 0 }, end: { line, character: 0 } };
}

export function locationOf(map: IncludeMap, include: Include): Location {
  return { uri: uriOf(map, include.file), range: rangeOf(include) };
}

export function topOf(map: IncludeMap, file: File): Location {
  return { uri: uriOf(map, file), range: lineStart(0) };
}

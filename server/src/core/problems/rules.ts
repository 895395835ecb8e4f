/** What a project's `.include-map.json` says. */
import type { File } from '../files/nodes';
import { isWithin, pathBelow } from '../files/paths';
import type { IncludeMap } from '../map/include-map';
import type { ProblemCode } from './problem';

export interface Patterns {
  /** As the rules file has them. */
  readonly text: string;
  matches(relativePath: string): boolean;
}

export interface LayerRule {
  /** The folder of the rules file, to which the patterns are relative. */
  readonly base: string;
  readonly from: Patterns;
  readonly forbid: Patterns;
  readonly except: Patterns;
  readonly reason: string | undefined;
}

/** Turns some checks off for some files. */
export interface Silencer {
  readonly base: string;
  readonly paths: Patterns;
  readonly codes: readonly ProblemCode[];
}

export interface Rules {
  readonly layers: readonly LayerRule[];
  readonly silencers: readonly Silencer[];
}

export function covers(map: IncludeMap, base: string, patterns: Patterns, file: File): boolean {
  const path = map.layout.visiblePath(file);
  return isWithin(base, path) && patterns.matches(pathBelow(base, path));
}

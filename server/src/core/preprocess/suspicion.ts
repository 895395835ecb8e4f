import { Op, OP_SIZE } from './code';
import type { HeaderSearch, Frame } from './header-search';
import { unseenIn } from './ledger';
import type { MacroTable } from './macro-table';
import type { Site, Source } from './source';
import type { Sources } from './sources';
import type { Unit } from './unit';
import { Unseen } from './unseen-macros';

interface Stretch {
  readonly frame: Frame;
  readonly start: number;
  readonly end: number;
}

/** Puts in doubt the macros that text which may or may not be read could change, and no others. */
export class Suspicion {
  /** The files that it has looked into, and the names that it has looked for. The result depends on them too. */
  readonly consulted = new Set<Source>();
  readonly keys = new Set<string>();

  constructor(
    private readonly macros: MacroTable,
    private readonly search: HeaderSearch,
    private readonly sources: Sources,
    private readonly unit: Unit,
  ) {}

  /** Covers the operations of the frame's file from `start` to `end`, and all that they could include. */
  cast(frame: Frame, start: number, end: number): void {
    const pending: Stretch[] = [{ frame, start, end }];
    for (let part; (part = pending.pop());) {
      const { ops, sites, pragmas } = this.sources.code;
      for (let position = part.start; position < part.end; position += OP_SIZE) {
        const op: Op = ops[position]!;
        const subject = ops[position + 1]!;
        const count = op === Op.Set ? ops[position + 3]! : 0;
        for (let index = 0; index < count; index++) this.macros.castDoubt(subject + index);
        if (op === Op.Pragma && pragmas[subject]!.kind === 'pop_macro')
          this.macros.castDoubt(this.macros.idOf(pragmas[subject]!.subject));
        const inner = op === Op.Include && this.headerAt(part.frame, sites[subject]!);
        if (inner) pending.push(inner);
      }
    }
  }

  /** Undefined when there is nothing more to look into. */
  private headerAt(includer: Frame, { keyword, name }: Site): Stretch | undefined {
    const { macros, search } = this;
    if (macros.unseen & Unseen.All || keyword === 'embed') return undefined;
    this.keys.add(name.key);
    const found = search.find(includer, keyword, name);
    // A branch whose header is certainly missing is not the one that compiles.
    if (!found && (name.form === 'computed' || !search.searcher.searchPath.complete))
      macros.unseen |= unseenIn(name);
    const source = found && this.sources.of(found.file);
    if (!source || this.consulted.has(source)) return undefined;
    this.consulted.add(source);
    const program = this.sources.programOf(source, this.unit, true);
    if (typeof program === 'string') return void (macros.unseen |= Unseen.All);
    if (program.guard >= 0 && macros.values[program.guard] === program.guardDefinition) return undefined;
    return {
      frame: { source, holder: found.holder, index: found.index, includer },
      start: program.start,
      end: program.end,
    };
  }
}

import { tmpdir } from 'node:os';
import type { Variables } from '../../config/variables';
import { getOrCreate } from '../../core/collections';
import type { FileSystem } from '../../core/files/file-system';
import { basename, fromWindows, isAbsolute } from '../../core/files/paths';
import { LIMITS } from '../../core/limits';
import { type CommandDoubt, commandDoubts } from '../../core/preprocess/doubts';
import type { Compiler, CompilerFacts } from '../../core/preprocess/unit';
import { messageOf } from '../../core/text';
import type { Output, Programs } from '../machine/programs';
import { assumedFacts } from './assumed-facts';
import { approvedPath, type CompilerPolicy, mayUse } from './compiler-policy';
import {
  DESCRIBE_INPUT,
  describeArguments,
  parseAnswers,
  parseDescription,
  questionArguments,
  questionInput,
} from './compiler-probe';

/** Asks compilers about themselves, once for each set of flags, as far as the policy allows. */
export class Compilers {
  /** Why each program that gave no answer did not. */
  readonly unanswered = new Map<string, string>();
  private readonly byKey = new Map<string, Promise<CompilerFacts>>();
  private readonly byObject = new WeakMap<Compiler, Promise<CompilerFacts>>();
  private readonly specs = new Map<string, Promise<string | undefined>>();
  /** Programs that hung or crashed. Waiting for each set of flags again would take hours. */
  private readonly broken = new Map<string, Error>();
  /** Every question so far. What one set of flags was asked, the next will be too. */
  private readonly questions = new Set<string>();

  constructor(
    readonly policy: CompilerPolicy,
    private readonly programs: Programs,
    private readonly fileSystem: FileSystem,
    private readonly environment: Variables,
  ) {}

  /** Asks these one after another in the background, so that their units need not wait. */
  prepare(compilers: Iterable<Compiler>): void {
    let previous: Promise<unknown> = Promise.resolve();
    for (const compiler of compilers) previous = previous.then(() => this.describe(compiler));
  }

  describe(compiler: Compiler): Promise<CompilerFacts> {
    return getOrCreate(this.byObject, compiler, () =>
      getOrCreate(this.byKey, JSON.stringify(compiler), () => this.askFacts(compiler)),
    );
  }

  /** Fills in `facts.answers` for these questions, and for all others that are likely to come. */
  async answer(compiler: Compiler, facts: CompilerFacts, questions: readonly string[]): Promise<void> {
    for (const question of questions) this.questions.add(question);
    const isKnown = (question: string): boolean =>
      facts.operators.includes(question.slice(0, question.indexOf('(')));
    const batch = [...this.questions].filter(
      (question) => !facts.answers.has(question) && (isKnown(question) || questions.includes(question)),
    );
    if (batch.length === 0) return;
    const { flags } = await this.withSpecs(compiler);
    const answers = await this.run(
      compiler,
      questionArguments({ ...compiler, flags }),
      questionInput(batch),
    ).then(
      (output) => parseAnswers(output, batch.length),
      (error: unknown) => void this.unanswered.set(compiler.program, messageOf(error)),
    );
    batch.forEach((question, index) => facts.answers.set(question, answers?.[index] ?? null));
  }

  /** The assembly for inputs in a folder of our own. Nothing is assembled, linked or written. */
  async translate(
    compiler: Compiler,
    inputs: readonly string[],
    directory: string,
    signal: AbortSignal,
  ): Promise<Output> {
    const path = approvedPath(compiler, this.policy, this.programs, this.fileSystem);
    const { flags } = await this.withSpecs(compiler);
    const own = flags.filter((flag) => !/^-g|^-fsyntax-only$|profile/.test(flag));
    return this.programs.run(path, [...own, ...inputs, '-S', '-o', '-'], {
      directory,
      signal,
      seconds: LIMITS.translationSeconds,
      // So that `__TIME__` is the same twice.
      variables: { SOURCE_DATE_EPOCH: '0' },
    });
  }

  private async askFacts(compiler: Compiler): Promise<CompilerFacts> {
    try {
      const { flags, doubts } = await this.withSpecs(compiler);
      const output = await this.run(compiler, describeArguments({ ...compiler, flags }), DESCRIBE_INPUT);
      if (!output.succeeded) throw new Error(/^.*\berror\b.*$/m.exec(output.stderr)?.[0] ?? 'it failed');
      const facts = parseDescription(output, doubts);
      await this.answer(compiler, facts, []);
      return facts;
    } catch (error) {
      this.unanswered.set(compiler.program, messageOf(error));
      return assumedFacts(compiler, messageOf(error), this.environment);
    }
  }

  /** Its flags with the specs files that are the toolchain's own, and a doubt for each other one. */
  private async withSpecs(compiler: Compiler): Promise<{ flags: string[]; doubts: CommandDoubt[] }> {
    const [flags, doubts]: [string[], CommandDoubt[]] = [[...compiler.flags], []];
    for (const name of compiler.specs) {
      const path = await getOrCreate(this.specs, `${compiler.program}\n${name}`, () =>
        this.findSpecs(compiler, name),
      );
      if (path) flags.push(`-specs=${path}`);
      else doubts.push(commandDoubts.foreignSpecs(name));
    }
    return { flags, doubts };
  }

  /** A specs file can run any program. So the compiler says where its own is, and is given only that path. */
  private async findSpecs(compiler: Compiler, name: string): Promise<string | undefined> {
    if (!/^\w[\w.+-]*$/.test(basename(name))) return undefined;
    const { stdout } = await this.run(compiler, [`-print-file-name=${basename(name)}`], '');
    const printed = stdout.toString().trim();
    const own = this.fileSystem.windows ? fromWindows(printed) : printed;
    const real = isAbsolute(own) ? this.fileSystem.realPath(own) : undefined;
    const isMeant = name === basename(name) || this.fileSystem.realPath(name) === real;
    return real && isMeant && mayUse(real, this.policy, this.fileSystem) ? real : undefined;
  }

  private async run(compiler: Compiler, args: readonly string[], input: string): Promise<Output> {
    const path = approvedPath(compiler, this.policy, this.programs, this.fileSystem);
    const failure = this.broken.get(path);
    if (failure) throw failure;
    // Away from the repository, where a driver might pick up a specs or configuration file.
    return this.programs
      .run(path, args, { directory: tmpdir(), seconds: LIMITS.compilerSeconds, input })
      .catch((error: Error) => {
        this.broken.set(path, error);
        throw error;
      });
  }
}

import { tmpdir } from 'node:os';
import type { Variables } from '../../config/variables';
import { getOrCreate } from '../../core/collections';
import type { FileSystem } from '../../core/files/file-system';
import { LIMITS } from '../../core/limits';
import type { Compiler, CompilerFacts } from '../../core/preprocess/unit';
import { messageOf } from '../../core/text';
import type { Output, Programs } from '../machine/programs';
import { assumedFacts } from './assumed-facts';
import { approvedPath, type CompilerPolicy } from './compiler-policy';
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
    const answers = await this.run(compiler, questionArguments(compiler), questionInput(batch)).then(
      (output) => parseAnswers(output, batch.length),
      (error: unknown) => void this.unanswered.set(compiler.program, messageOf(error)),
    );
    batch.forEach((question, index) => facts.answers.set(question, answers?.[index] ?? null));
  }

  private async askFacts(compiler: Compiler): Promise<CompilerFacts> {
    try {
      const output = await this.run(compiler, describeArguments(compiler), DESCRIBE_INPUT);
      if (!output.succeeded) throw new Error(/^.*\berror\b.*$/m.exec(output.stderr)?.[0] ?? 'it failed');
      return parseDescription(output);
    } catch (error) {
      this.unanswered.set(compiler.program, messageOf(error));
      return assumedFacts(compiler, this.environment);
    }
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

/** What the name of a folder says about its being searched for headers. */
import { type Folder, sharedDepth } from '../files/nodes';

const INCLUDE = /^inc(?:ludes?)?$/i;
const TESTS =
  /(?:^|[-_.])(?:(?:unit|self)?tests?|testing|testsuite|mocks?|stubs?|fakes?|fuzz\w*)(?:$|[-_.])/i;
const EXAMPLES =
  /(?:^|[-_.])(?:examples?|samples?|demos?|templates?|docs?|documentation|benchmarks?)(?:$|[-_.])/i;

export function isIncludeFolder({ name }: Folder): boolean {
  return INCLUDE.test(name);
}

export function isInIncludeFolder({ parent }: Folder): boolean {
  return parent !== undefined && isIncludeFolder(parent);
}

/** The nearest `include` folder that holds the folder, at any depth. */
export function includeFolderAbove({ parent }: Folder): Folder | undefined {
  return !parent || isIncludeFolder(parent) ? parent : includeFolderAbove(parent);
}

/** Whether the folder is an `include` folder that stands beside `from`, or beside a folder above it. */
export function isIncludeFolderOf(folder: Folder, from: Folder): boolean {
  return isIncludeFolder(folder) && folder.parent!.contains(from);
}

/** Whether the way from `from` to the folder enters a folder of tests. */
export function isInOthersTests(folder: Folder, from: Folder): boolean {
  return enters(TESTS, folder, from);
}

/** The same for examples, templates and documentation. */
export function isInOthersExamples(folder: Folder, from: Folder): boolean {
  return enters(EXAMPLES, folder, from);
}

function enters(pattern: RegExp, folder: Folder, from: Folder): boolean {
  const fork = sharedDepth(folder, from);
  for (let step: Folder | undefined = folder; step && step.depth > fork; step = step.parent)
    if (pattern.test(step.name)) return true;
  return false;
}

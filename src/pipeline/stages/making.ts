// What the stages that make a mesh or points have in common.
import { UsageError } from '../../core/errors.js';
import type { OptionSpec, OptionTable } from '../../core/options.js';
import { POINT_FORMATS } from '../../io/formats.js';
import { describeRepairs, type Repairs } from '../../mesh/prepare.js';
import { figuresOf } from '../../report/layouts.js';
import { SIZING_OPTIONS } from '../../sizing/sizing.js';
import type { Work } from '../stage.js';

/** The keys that the stages which make a result have beside the library's options. */
export interface MakerOptions {
  from?: string;
  format?: string;
}

/** The key `from`, which reads a result in place of making one. */
export const FROM_OPTION = {
  kind: 'text',
  summary: "measure this file, made by another tool, in place of a result of ours; {name} is the input's name",
} as const satisfies OptionSpec;

/** The key `format`, with a stage's choices and its default. */
export const formatOption = (words: readonly string[], usual: string): OptionSpec => ({
  kind: 'choice',
  words,
  default: usual,
  summary: 'the format of the saved result',
});

/** The formats of saved points. Those in the plane may be drawn. */
export const SAVED_POINT_FORMATS = [...POINT_FORMATS, 'svg', 'png'];

/** Throws if a result that is read from a file is given options that only making one could follow. */
export function refuseBesideFrom(options: object, table: OptionTable): void {
  const stray = Object.keys(options).find((key) => key in table && !(key in SIZING_OPTIONS));
  if (stray) throw new UsageError(`${stray} has no effect on a result that is read from a file`);
}

/** Runs `make`, and notes its processor time, the promises it did not keep and the repairs it needed. */
export function timed<Result extends { unmet: string[]; repairs?: Repairs }>(work: Work, make: () => Result): Result {
  const start = process.cpuUsage();
  const result = make();
  const { user, system } = process.cpuUsage(start);
  work.figures.seconds = (user + system) / 1e6;
  work.unmet.push(...result.unmet);
  const repaired = result.repairs && describeRepairs(result.repairs);
  if (repaired) work.warnings.push(repaired);
  return result;
}

/** Adds the figures of a result to the job's record. */
export const addFigures = (work: Work, result: object): void => void Object.assign(work.figures, figuresOf(result));

/** Options that send a reader's or a writer's warnings to the job's record. */
export const warningsTo = (work: Work) => ({ onWarning: (message: string): void => void work.warnings.push(message) });

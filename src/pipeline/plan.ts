// From the stages of a pipeline to its jobs: one for each input and each way through the stages.
import { createHash } from 'node:crypto';
import { basename, dirname, resolve } from 'node:path';
import { UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import { ROW_OPTIONS } from './format.js';
import { findInputs, type Input, kindOfPath, stemOf, withSlashes } from './inputs.js';
import { checkJobCount, combinations, countOf, groupBy } from './matrix.js';
import { matrixOf, type Pipeline, type Stage } from './parse.js';
import type { Options } from './stage.js';
import { STAGES } from './stages/index.js';

/** One stage of a job, with one value for each option. */
export interface Step {
  stage: string;
  /** As given, with paths as they are written. */
  options: Options;
  /** The whole path for each option that names a file. */
  files: Record<string, string>;
  label?: string;
  baseline?: boolean;
}

/** One input taken through one choice of each stage's options. */
export interface Job {
  /** The start of the names of its files. It depends on what is asked for, and on nothing of the machine. */
  id: string;
  input: Omit<Input, 'entry'>;
  steps: Step[];
}

/** The step that makes a job's result. */
export const makerOf = (steps: readonly Step[]): Step =>
  steps.find(({ stage }) => STAGES[stage].role === 'maker') as Step;

/** The step, or none if it is optional and its file is not there. */
function stepOf(stage: string, given: Options, input: Input, folder: string): Step[] {
  const kind = STAGES[stage];
  const { optional, ...row } = pickOptions(ROW_OPTIONS, given as Partial<Step> & { optional?: boolean });
  const options: Options = pickOptions(kind.options, given);
  if (stage === 'remesh' && input.kind !== 'mesh') throw new UsageError(`remesh needs a mesh, not a ${input.kind}`);
  kind.check?.(options);
  const files: Step['files'] = {};
  for (const key of (kind.paths ?? []).filter((path) => path in options)) {
    if (kind.namesFile?.(key, options[key]) === false) continue;
    files[key] = resolve(
      folder,
      withSlashes(options[key] as string)
        .split('{name}')
        .join(stemOf(input.path)),
    );
    if (kindOfPath(files[key]) === 'file') continue;
    if (optional) return [];
    throw new UsageError(
      `there is no file ${files[key]}${key === 'from' ? '; to go on without it, add "optional: true"' : ''}`,
    );
  }
  return [{ stage, options, files, ...row }];
}

function stepsOf({ source }: Pipeline, { name, place: stagePlace, entries }: Stage, input: Input): Step[] {
  const { place: inputPlace, overrides } = input.entry;
  const own = matrixOf(source, [...inputPlace, 'with'], overrides, STAGES[name].options);
  const context = Object.keys(own).length > 0 ? `for ${input.name}: ` : '';
  // A file of another tool is what it is: only the sizing, which its analysis needs, applies to it.
  const laid = entries.map(({ matrix }) => ({
    ...matrix,
    ...(matrix.from ? pickOptions(STAGES.sizing.options, own) : own),
  }));
  source.checking(stagePlace, () => checkJobCount(countOf(laid)), context);
  return entries.flatMap(({ place }, i) => {
    const steps = (): Step[] =>
      combinations(laid[i]).flatMap((options) => stepOf(name, options, input, dirname(source.path)));
    return source.checking(place, steps, context);
  });
}

function extended(chains: Step[][], steps: Step[]): Step[][] {
  checkJobCount(chains.length * steps.length);
  return chains.flatMap((chain) => steps.map((step) => [...chain, step]));
}

/** With nothing to make, a pipeline measures its meshes as they are. */
function asItIs({ kind, path, key }: Input): Step[][] {
  if (kind !== 'mesh') throw new UsageError(`there is nothing to do with a ${kind}; add a sample stage`);
  return [[{ stage: 'remesh', options: { from: key }, files: { from: path }, label: 'as it is' }]];
}

function chainsOf(pipeline: Pipeline, input: Input): Step[][] {
  const { source, stages } = pipeline;
  const firstMaker = stages.findIndex(({ name }) => STAGES[name].role === 'maker');
  let setups: Step[][] = [[]];
  let chains = firstMaker < 0 ? source.checking(input.entry.place, () => asItIs(input)) : [];
  for (const [index, stage] of stages.entries()) {
    const { role } = STAGES[stage.name];
    const steps = stepsOf(pipeline, stage, input);
    const lacksIt = (chain: Step[]): boolean => chain.every((step) => step.stage !== stage.name);
    source.checking(stage.place, () => {
      if (role === 'follower' && index < firstMaker)
        throw new UsageError(`${stage.name} must come after sample or remesh`);
      if (role === 'setup' && !stages.slice(index).some(({ name }) => STAGES[name].role === 'maker'))
        throw new UsageError(`${stage.name} must come before the sample or remesh that it is for`);
      if (role === 'follower' && chains.length > 0 && !chains.some(lacksIt))
        throw new UsageError(`every result has had ${stage.name} already; for several settings, give one stage a list`);
      if (role === 'setup') setups = extended([[]], steps);
      else if (role === 'maker') chains = chains.concat(extended(setups, steps));
      else {
        checkJobCount(chains.reduce((count, chain) => count + (lacksIt(chain) ? steps.length : 1), 0));
        chains = chains.flatMap((chain) => (lacksIt(chain) ? extended([chain], steps) : [chain]));
      }
      checkJobCount(chains.length);
    });
  }
  return chains;
}

const sortedKeys = (options: Options): unknown => Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));

function jobOf({ entry: _entry, ...input }: Input, steps: Step[]): Job {
  const asked = [input.key, sortedKeys(input.options), steps.map(({ stage, options }) => [stage, sortedKeys(options)])];
  const { stage, options } = makerOf(steps);
  const words = [
    stemOf(input.key),
    options.from ? basename(dirname(options.from as string)) : (options.method ?? stage),
  ];
  const slugs = words.map((word) => (word as string).replace(/[^a-z\d]+/gi, '-').slice(0, 40));
  const hash = createHash('sha256').update(JSON.stringify(asked)).digest('hex').slice(0, 12);
  return { id: [...slugs, hash].join('-').split('-').filter(Boolean).join('-'), input, steps };
}

/** The jobs, in the order of the tables. One that is asked for twice comes once. Throws a `DataError` with its place. */
export function planJobs(pipeline: Pipeline, folder: string, out: string): Job[] {
  const jobs: Job[] = [];
  for (const input of findInputs(pipeline, folder, out)) {
    for (const steps of chainsOf(pipeline, input)) jobs.push(jobOf(input, steps));
    pipeline.source.checking(['stages'], () => checkJobCount(jobs.length));
  }
  if (jobs.length === 0)
    pipeline.source.fail(['stages'], 'there is nothing to do: every entry is optional and not there');
  const distinct = groupBy(jobs, ({ id }) => id).map(([first]) => first);
  return groupBy(distinct, ({ input }) => input.name).flat();
}

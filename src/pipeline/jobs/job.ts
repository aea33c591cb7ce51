// Runs one job.
import { readdirSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Analysis } from '../../analyze/analysis.js';
import { DataError, UsageError } from '../../core/errors.js';
import { readDomain } from '../../files/domain-files.js';
import { filesRead } from '../../files/input.js';
import { writeWhole } from '../../files/output.js';
import type { Mesh } from '../../mesh/mesh.js';
import { angleShares } from '../../report/charts/angle-chart.js';
import { meshScene } from '../../report/scenes/mesh-scenes.js';
import { pack } from '../../report/scenes/packing.js';
import { pointsScene } from '../../report/scenes/point-scenes.js';
import type { Section } from '../../report/report.js';
import type { Scene } from '../../report/scenes/scene.js';
import type { Job } from '../plan.js';
import { type NamedFile, namedFilesOf } from './hashes.js';
import { type Failure, failed, type Outcome, VIEW_EXTENSION } from './records.js';
import type { Work } from '../stage.js';
import { STAGES } from '../stages/index.js';

/** A job as it is handed to a process. */
export interface Task {
  job: Job;
  /** Whether the report will show it. */
  shown: boolean;
}

/** What the report shows of a job. */
export interface View {
  scene?: Scene;
  angles?: { input?: Float32Array; result: Float32Array };
  analysis?: Analysis;
  sections: Section[];
}

function viewOf({ domain, mesh, points, analysis, sections, unmet }: Work, { input: { path }, steps }: Job): View {
  const rest = { analysis, sections: sections.flatMap((make) => make()) };
  if (!mesh) return { scene: points && pointsScene('', domain, points), ...rest };
  const input = steps.some(({ files }) => files.from === path) ? undefined : (domain as Mesh);
  const promises = steps.some(({ stage, files, baseline }) => stage === 'remesh' && !files.from && !baseline);
  return {
    scene: meshScene('', mesh, input, promises ? { unmet } : {}),
    angles: { input: input && angleShares(input), result: angleShares(mesh) },
    ...rest,
  };
}

function failureOf(error: unknown): Failure {
  const { message, cause } = error as Error;
  if (error instanceof RangeError && /allocation failed/i.test(message))
    return { cause: 'memory', message: 'out of memory' };
  // What the system refused, such as room on the disk, may work another time.
  const isOwnFault =
    (error instanceof DataError || error instanceof UsageError) &&
    !(cause as NodeJS.ErrnoException | undefined)?.syscall;
  return { cause: isOwnFault ? 'error' : 'crash', message: message ?? String(error) };
}

type OnNamed = (files: NamedFile[]) => void;

/** Runs a stage, and tells which further files it read, also if it fails: a missing file may turn up. */
async function watched<Result>(job: Job, stage: string, onNamed: OnNamed, run: () => Promise<Result>): Promise<Result> {
  const { result, files } = await filesRead(() => Promise.allSettled([run()]));
  onNamed(await namedFilesOf(job, stage, files));
  if (result[0].status === 'rejected') throw result[0].reason;
  return result[0].value;
}

/**
 * Writes the job's files to `folder`. Never rejects: what goes wrong is the outcome's `failure`. `onNamed` hears of
 * files as they are read, so that they are known even if the job is cut short.
 */
export async function runJob({ job, shown }: Task, folder: string, onNamed: OnNamed): Promise<Outcome> {
  const { id, input, steps } = job;
  const outcome: Outcome = { figures: {}, unmet: [], warnings: [], outputs: [] };
  // The record has the plain ".json".
  const output = (extension: string): string =>
    join(folder, `${id}.${extension === 'json' ? 'points.json' : extension}`);
  const shortened = (message: string): string => message.replace(folder + sep, '').replace(`${input.path}: `, '');
  try {
    const onWarning = (message: string): void => void outcome.warnings.push(message);
    const textures = steps.some(({ stage }) => stage === 'sample' || stage === 'synthesize');
    const domain = await watched(job, 'load', onNamed, () =>
      readDomain(input.path, { ...input.options, textures, onWarning }),
    );
    const work: Work = { ...outcome, domain, sizing: {}, sections: [], output };
    for (const { stage, options, files } of steps)
      await watched(job, stage, onNamed, async () => STAGES[stage].run(work, { ...options, ...files }));
    if (shown) await writeWhole(output(VIEW_EXTENSION), pack(viewOf(work, job)));
    return { ...outcome, warnings: [...new Set(outcome.warnings.map(shortened))], outputs: readdirSync(folder).sort() };
  } catch (error) {
    for (const name of readdirSync(folder)) rmSync(join(folder, name));
    return failed(failureOf(error));
  }
}

// Runs one job.
import { readdirSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Analysis } from '../../analyze/analysis.js';
import { DataError, UsageError } from '../../core/errors.js';
import { readDomain } from '../../files/domain-files.js';
import { writeWhole } from '../../files/output.js';
import type { Mesh } from '../../mesh/mesh.js';
import { angleShares } from '../../report/charts/angle-chart.js';
import { meshScene } from '../../report/scenes/mesh-scenes.js';
import { pack } from '../../report/scenes/packing.js';
import { pointsScene } from '../../report/scenes/point-scenes.js';
import type { Section } from '../../report/report.js';
import type { Scene } from '../../report/scenes/scene.js';
import type { Job } from '../plan.js';
import { type Failure, failed, type Outcome, VIEW_EXTENSION } from './records.js';
import type { Work } from '../stage.js';
import { STAGES } from '../stages/index.js';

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

function viewOf({ domain, mesh, points, analysis, sections }: Work, isInput: boolean): View {
  const rest = { analysis, sections: sections.flatMap((make) => make()) };
  if (!mesh) return { scene: points && pointsScene('', domain, points), ...rest };
  const input = isInput ? undefined : (domain as Mesh);
  return {
    scene: meshScene('', mesh, input),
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

/** Writes the job's files to `folder`. Never rejects: what goes wrong is the outcome's `failure`. */
export async function runJob({ job: { id, input, steps }, shown }: Task, folder: string): Promise<Outcome> {
  const outcome: Outcome = { figures: {}, unmet: [], warnings: [], outputs: [] };
  // The record has the plain ".json".
  const output = (extension: string): string =>
    join(folder, `${id}.${extension === 'json' ? 'points.json' : extension}`);
  const shortened = (message: string): string => message.replace(folder + sep, '').replace(`${input.path}: `, '');
  try {
    const onWarning = (message: string): void => void outcome.warnings.push(message);
    const domain = await readDomain(input.path, {
      ...input.options,
      textures: steps.some(({ stage }) => stage === 'sample'),
      onWarning,
    });
    const work: Work = { ...outcome, domain, sizing: {}, sections: [], output };
    for (const { stage, options, files } of steps) await STAGES[stage].run(work, { ...options, ...files });
    const isInput = steps.some(({ files }) => files.from === input.path);
    if (shown) await writeWhole(output(VIEW_EXTENSION), pack(viewOf(work, isInput)));
    return { ...outcome, warnings: [...new Set(outcome.warnings.map(shortened))], outputs: readdirSync(folder).sort() };
  } catch (error) {
    for (const name of readdirSync(folder)) rmSync(join(folder, name));
    return failed(failureOf(error));
  }
}

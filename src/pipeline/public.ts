import type { RunOptions } from './options.js';
import type { PipelineRun } from './run.js';

export type { JobResult } from './rows.js';
export type { PipelineRun, RunOptions };

/**
 * Runs a pipeline file as `bluemesh run` does. Rejects before any work with a `DataError` for a mistake in the file,
 * and with a `UsageError` for a wrong option. A job that fails does not reject: it is listed in `unmet`.
 *
 * @example
 * const { writeFile } = await import('node:fs/promises');
 * const stages = [{ load: 'box' }, { sample: { method: 'mps', count: 100 } }, 'analyze', { report: { html: false } }];
 * await writeFile('out/small.json', JSON.stringify({ version: 1, stages }));
 * const { tables } = await runPipeline('out/small.json');
 * console.log(formatTable(tables[0], 'markdown'));
 */
export async function runPipeline(path: string, options: RunOptions = {}): Promise<PipelineRun> {
  return (await import('./run.js')).run(path, options);
}

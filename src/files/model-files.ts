import { DataError, naming } from '../core/errors.js';
import { checkModel, type CorrelationModel } from '../correlate/model.js';
import type { SynthesisOptions } from '../correlate/options.js';
import { readText } from './input.js';
import { writeWhole } from './output.js';
import { extensionOf, outputFormat } from './paths.js';
import { PICTURE_EXTENSIONS, readPicture } from './picture-files.js';

/** The options of `synthesize` that may name a file. */
export const SYNTHESIS_FILES = ['model', 'weights', 'density', 'direction'] as const;

/** Whether the value of one of those options is the name of a file: a model's always, and a field's if it is a picture's. */
export const namesFile = (key: string, value: unknown): value is string =>
  typeof value === 'string' && (key === 'model' || PICTURE_EXTENSIONS.includes(`.${extensionOf(value)}`));

/** Reads a correlation model. Rejects with a `DataError` that names the file and the entry at fault. */
export async function readModel(path: string): Promise<CorrelationModel> {
  const text = await readText(path);
  return naming(path, () => {
    try {
      return checkModel(JSON.parse(text));
    } catch (error) {
      throw error instanceof SyntaxError ? new DataError(`a model is JSON, and this is not: ${error.message}`) : error;
    }
  });
}

/** Writes a correlation model as JSON, whole or not at all, with a line for each of its entries. */
export async function writeModel(path: string, model: CorrelationModel): Promise<void> {
  outputFormat(path, ['json']);
  const entries = Object.entries(checkModel(model)).filter(([key, value]) => key !== 'warnings' && value !== undefined);
  await writeWhole(
    path,
    `{\n${entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`,
  );
}

/** The options of `synthesize`, with the model and the pictures that they name in place of the names. */
export async function withFilesRead(options: SynthesisOptions): Promise<SynthesisOptions> {
  const read: Record<string, unknown> = {};
  for (const key of SYNTHESIS_FILES) {
    const value: unknown = options[key];
    if (namesFile(key, value)) read[key] = await (key === 'model' ? readModel(value) : readPicture(value));
  }
  return { ...options, ...read };
}

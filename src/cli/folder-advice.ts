// What to say when a folder is given where a file is read.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DataError } from '../core/errors.js';
import { extensionOf } from '../files/paths.js';
import { MESH_FORMATS, POINT_FORMATS } from '../io/formats.js';

/** The extensions that an operand of this name may have. */
function extensionsOf(operand: string): readonly string[] {
  const pictures = ['png', 'jpg', 'jpeg', 'webp'];
  if (operand.startsWith('PIPELINE')) return ['yaml', 'yml', 'json'];
  if (operand.startsWith('POINTS')) return POINT_FORMATS;
  return /^(PICTURE|IMAGE)/.test(operand)
    ? pictures
    : operand === 'DOMAIN'
      ? [...MESH_FORMATS, ...pictures]
      : MESH_FORMATS;
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/**
 * If `error` comes of reading a folder as a file, an error that also says what to do. Else `error` itself.
 * `inputs` are the arguments that were given, each with what `--help` calls it.
 */
export function withFolderAdvice(error: unknown, inputs: readonly (readonly [path: string, role: string])[]): unknown {
  if (!(error instanceof DataError) || (error.cause as NodeJS.ErrnoException)?.code !== 'EISDIR') return error;
  const [folder, role] = inputs.find(([path]) => error.message.startsWith(`${path}: `)) ?? [];
  if (folder === undefined || role === undefined) return error;
  const example = filesIn(folder).find((name) => extensionsOf(role).includes(extensionOf(name)));
  const advice = [example ? `Name a file in it, such as ${join(folder, example)}.` : 'Name a file instead.'];
  if (example && MESH_FORMATS.some((format) => format === extensionOf(example)))
    advice.push('A pipeline takes a whole folder: see "bluemesh run --help".');
  return new DataError([error.message, ...advice].join('\n'), { cause: error.cause });
}

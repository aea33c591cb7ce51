// The inputs that the load stages name.
import { statSync } from 'node:fs';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import { type Box, BOX_OPTIONS, resolveBox } from '../domain/box.js';
import { TONE_OPTIONS } from '../domain/picture.js';
import { MESH_EXTENSIONS } from '../files/mesh-files.js';
import { extensionOf } from '../files/paths.js';
import { PICTURE_EXTENSIONS } from '../files/picture-files.js';
import { checkJobCount, combinations, countOf, groupBy } from './matrix.js';
import type { LoadEntry, Pipeline } from './parse.js';
import type { Options } from './stage.js';

/** One mesh, picture or box that `load` has found. */
export interface Input {
  kind: 'mesh' | 'picture' | 'box';
  /** A whole path, or "box". */
  path: string;
  /** The path from the folder of the inputs, which is the same on every machine. */
  key: string;
  /** What the tables call it. */
  name: string;
  /** The options of a box or a picture. */
  options: Options;
  entry: LoadEntry;
}

/** A path with slashes for its backslashes. */
export const withSlashes = (path: string): string => path.replaceAll('\\', '/');

/** What is at a path, or undefined if nothing can be found there. */
export function kindOfPath(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** A file's name without its extension. */
export const stemOf = (path: string): string => basename(path).replace(/(?<=.)\.[^.]+?(\.gz)?$/i, '');

const hasExtension = (path: string, extensions: readonly string[]): boolean =>
  extensions.includes(`.${extensionOf(path)}`);

/**
 * The files that a glob matches. Leading folders that exist are taken by their names, whatever signs these have.
 * Parentheses and bars are plain signs too, as in a shell; only if nothing matches so do they group alternatives.
 */
function matchesOf(glob: string, folder: string): string[] {
  const parts = glob.split('/');
  const leading = (count: number): string =>
    resolve(
      folder,
      parts
        .slice(0, count)
        .map((part) => `${part}/`)
        .join(''),
    );
  let named = 0;
  while (named < parts.length - 1 && kindOfPath(leading(named + 1)) === 'folder') named++;
  const pattern = parts.slice(named).join('/');
  const options = { cwd: leading(named), absolute: true, caseSensitiveMatch: false, expandDirectories: false };
  const plain = pattern.replace(/[()|]|^!|[!+@](?=\()/g, '\\$&');
  const found = globSync(plain, options);
  return found.length > 0 || plain === pattern ? found : globSync(pattern, options);
}

/** A glob or a folder gives its meshes, or if it has none, its pictures. Earlier results are never among them. */
function filesOf(from: string, folder: string, out: string): string[] {
  const literal = resolve(folder, from);
  if (kindOfPath(literal) === 'file') return [literal];
  const found = (kindOfPath(literal) ? matchesOf('*', literal) : matchesOf(from, folder))
    .map((path) => resolve(path))
    .filter((path) => !path.startsWith(join(out, 'results') + sep))
    .sort();
  const meshes = found.filter((path) => hasExtension(path, MESH_EXTENSIONS));
  return meshes.length > 0 ? meshes : found.filter((path) => hasExtension(path, PICTURE_EXTENSIONS));
}

function boxInput(entry: LoadEntry, options: Options, label: string | undefined): Input {
  const { size, periodic } = resolveBox(pickOptions(BOX_OPTIONS, options as Box));
  const shape = size.every((side) => side === 1) ? `${size.length}D` : size.join('x');
  const name = label ?? `${periodic ? 'periodic ' : ''}${shape} box`;
  return { kind: 'box', path: 'box', key: 'box', name, options: { size, periodic }, entry };
}

function checkOwnOptions({ kind, key }: Input, options: Options): void {
  const own = { mesh: {}, picture: TONE_OPTIONS, box: BOX_OPTIONS }[kind];
  const stray = Object.keys(options).find((option) => !(option in own));
  if (stray) throw new UsageError(`${stray} is not an option of a ${kind}${kind === 'box' ? '' : `, which ${key} is`}`);
}

function inputsOf(entry: LoadEntry, given: Options, folder: string, out: string): Input[] {
  const { from, label, optional, ...options } = given as { from: string; label?: string; optional?: boolean };
  const files = from === 'box' ? [] : filesOf(withSlashes(from), folder, out);
  const fileInput = (path: string): Input => ({
    kind: hasExtension(path, PICTURE_EXTENSIONS) ? 'picture' : 'mesh',
    path,
    key: withSlashes(relative(folder, path)),
    name: label === undefined ? basename(path) : files.length > 1 ? `${label}: ${basename(path)}` : label,
    options,
    entry,
  });
  const inputs = from === 'box' ? [boxInput(entry, options, label)] : files.map(fileInput);
  if (inputs.length === 0 && !optional) {
    throw new UsageError(`no mesh or picture matches "${from}"${isAbsolute(from) ? '' : ` in ${folder}`}`);
  }
  for (const input of inputs) checkOwnOptions(input, options);
  return inputs;
}

/** Gives inputs that share a name their paths as names, or failing that their options. */
function tellApart(inputs: Input[]): void {
  const spell = ({ options }: Input): string =>
    Object.entries(options)
      .map(([key, value]) => `${key}=${String(value)}`)
      .join(' ');
  for (const namesakes of groupBy(inputs, ({ name }) => name)) {
    const [files, settings] = [({ key }: Input) => key, spell].map((of) => new Set(namesakes.map(of)).size > 1);
    for (const input of namesakes) input.name = (files ? input.key : input.name) + (settings ? ` ${spell(input)}` : '');
  }
}

/** The inputs in the order of the file, and those of a glob by name. Throws a `DataError` for one that is not there. */
export function findInputs({ source, loads }: Pipeline, folder: string, out: string): Input[] {
  source.checking(['stages'], () => checkJobCount(countOf(loads.map(({ matrix }) => matrix))));
  const inputs: Input[] = [];
  for (const entry of loads) {
    source.checking(entry.place, () => {
      for (const options of combinations(entry.matrix)) {
        for (const input of inputsOf(entry, options, folder, out)) inputs.push(input);
        checkJobCount(inputs.length);
      }
    });
  }
  if (inputs.length === 0) source.fail(loads[0].place, `none of the files to load is in ${folder}`);
  tellApart(inputs);
  return inputs;
}

// The material libraries of OBJ.
import type { Material } from '../../mesh/material.js';
import { ignore, type LoadResource, type Warn } from '../formats.js';
import { decodeText, encodeText, quoted } from '../bytes/text.js';
import { textureLoader, textureNamer } from '../textures.js';
import { keywordOf, type Statement, toMaterial, toStatements } from './statements.js';

/** The first line of the libraries that we write. */
export const MTL_SIGNATURE = '# Materials written by bluemesh';

/** What an OBJ has beside its mesh: the materials of its libraries that no face uses. */
export interface ObjDocument {
  format: 'obj';
  unused: Material[];
}

/** A statement whose picture, `file`, is not loaded yet. */
interface Line {
  text: string;
  file?: string;
}

/** The keyword of a statement that names a picture, and options such as `-s 1 1 1` or `-clamp on` before the name. */
const MAP_START =
  /^(?:map_(?!aat\s)\w+|bump|disp|decal|refl|norm)\s+(?:-(?:imfchan|type|colorspace)\s+\S+\s+|-[a-z]+\s+(?:(?:[-+.,\d]+(?:e[-+]?\d+)?|on|off)\s+)+)*/i;

/** Drops a trailing comment, but not the end of a name such as "Material #25". */
export const materialName = (written: string): string => written.replace(/\s#\s.*/, '').trim();

function parseLibrary(library: string, folder: string, entries: Map<string, Line[]>): void {
  let lines: Line[] = [];
  for (const line of library.split(/[\r\n]+/)) {
    const text = line.trim();
    const start = MAP_START.exec(text)?.[0];
    if (keywordOf(text) === 'newmtl') entries.set(materialName(text.slice('newmtl'.length)), (lines = []));
    else if (start) {
      const name = materialName(text.slice(start.length)).replace(/^"(.*)"$/, '$1');
      lines.push({ text: start.trim(), file: /^([\\/]|\w+:)/.test(name) ? name : folder + name });
    } else if (text !== '' && !text.startsWith('#')) lines.push({ text });
  }
}

async function loadLibraries(
  statements: Iterable<string>,
  load: LoadResource,
  warn: Warn,
): Promise<Map<string, Line[]>> {
  const entries = new Map<string, Line[]>();
  // A statement may list several files, and a file's name may hold spaces.
  for (const name of [...statements].flatMap((statement) => statement.replaceAll('"', '').split(/(?<=\.mtl)\s+/i))) {
    if (name.startsWith('#')) continue;
    const bytes = await load(name);
    if (bytes) parseLibrary(decodeText(bytes), /^.*[\\/]/.exec(name)?.[0] ?? '', entries);
    else warn(`the material file ${quoted(name)} was not found`);
  }
  return entries;
}

/**
 * The materials called `names`, with what the libraries say of them, and the libraries' other materials. A missing file
 * is a warning, not an error.
 */
export async function loadMaterials(
  names: string[],
  libraries: Iterable<string>,
  load: LoadResource | undefined,
  warn: Warn,
): Promise<{ materials: Material[]; unused: Material[] }> {
  const entries = load ? await loadLibraries(libraries, load, warn) : new Map<string, Line[]>();
  const materials: Material[] = [];
  // A picture that no face shows is not worth a warning.
  const loadTexture = textureLoader(load, (message) => (materials.length < names.length ? warn : ignore)(message));
  for (const name of new Set([...names, ...entries.keys()])) {
    const statements: Statement[] = [];
    for (const { text, file } of entries.get(name) ?? []) {
      const texture = file === undefined ? undefined : await loadTexture(file);
      if (texture || file === undefined) statements.push({ text, ...(texture && { texture }) });
    }
    materials.push(entries.has(name) ? toMaterial(name, statements) : { name });
  }
  return { materials: materials.slice(0, names.length), unused: materials.slice(names.length) };
}

/** The library `stem.mtl` of `materials`, under the given names, and the files of its textures. */
export function libraryFiles(
  materials: readonly Material[],
  names: string[],
  stem: string,
): Record<string, Uint8Array> {
  const { nameOf, files } = textureNamer(stem);
  const lines = materials.flatMap((material, i) => [
    '',
    `newmtl ${names[i]}`,
    ...toStatements(material).map(({ text, texture }) => (texture ? `${text} ${nameOf(texture)}` : text)),
  ]);
  return { [`${stem}.mtl`]: encodeText([MTL_SIGNATURE, ...lines, ''].join('\n')), ...files };
}

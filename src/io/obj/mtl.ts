// The material libraries of OBJ.
import type { Material } from '../../mesh/mesh.js';
import type { LoadResource, Warn } from '../formats.js';
import { decodeText, quoted } from '../bytes/text.js';
import { textureLoader } from '../textures.js';

/** The first line of the libraries that we write. */
export const MTL_SIGNATURE = '# Materials written by bluemesh';

interface Entry {
  rgb?: number[];
  alpha?: number;
  map?: string;
}

/** Options such as `-s 1 1 1` or `-clamp on` before a texture's file name. */
const MAP_OPTIONS = /^(?:-(?:imfchan|type)\s+\S+\s+|-[a-z]+\s+(?:(?:[-+.\d]+|on|off)\s+)+)+/i;

/** Drops a trailing comment, but not the end of a name such as "Material #25". */
export const materialName = (written: string): string => written.replace(/\s#\s.*/, '').trim();

function parseLibrary(text: string, folder: string, entries: Map<string, Entry>): void {
  let entry: Entry = {};
  for (const line of text.split(/[\r\n]+/)) {
    const [word, ...words] = line.trim().split(/\s+/);
    const keyword = word.toLowerCase();
    const rest = line.trim().slice(word.length).trim();
    const numbers = words.map((number) => Number(number.replace(',', '.'))).filter(Number.isFinite);
    if (keyword === 'newmtl') entries.set(materialName(rest), (entry = {}));
    else if (keyword === 'kd' && numbers.length > 0) entry.rgb = [0, 1, 2].map((k) => numbers[k] ?? numbers[0]);
    else if (keyword === 'd') entry.alpha = numbers[0];
    else if (keyword === 'map_kd' && rest) {
      const name = rest.replace(MAP_OPTIONS, '').replace(/^"(.*)"$/, '$1');
      entry.map = /^([\\/]|\w+:)/.test(name) ? name : folder + name;
    }
  }
}

async function loadLibraries(
  statements: Iterable<string>,
  load: LoadResource,
  warn: Warn,
): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  // A statement may list several files, and a file's name may hold spaces.
  for (const name of [...statements].flatMap((statement) => statement.replaceAll('"', '').split(/(?<=\.mtl)\s+/i))) {
    if (name.startsWith('#')) continue;
    const bytes = await load(name);
    if (bytes) parseLibrary(decodeText(bytes), /^.*[\\/]/.exec(name)?.[0] ?? '', entries);
    else warn(`the material file ${quoted(name)} was not found`);
  }
  return entries;
}

/** The materials called `names`, with what the libraries say of them. A missing file is a warning, not an error. */
export async function loadMaterials(
  names: string[],
  libraries: Iterable<string>,
  load: LoadResource | undefined,
  warn: Warn,
): Promise<Material[]> {
  const entries = load && (await loadLibraries(libraries, load, warn));
  const loadTexture = textureLoader(load, warn);
  const materials: Material[] = [];
  for (const name of names) {
    const { rgb, alpha = 1, map } = entries?.get(name) ?? {};
    materials.push({ name, ...(rgb && { color: [...rgb, alpha] }), ...(map && { texture: await loadTexture(map) }) });
  }
  return materials;
}

/** A library of `materials`, under the given names and with the given texture files. */
export function formatLibrary(
  materials: readonly Material[],
  names: string[],
  textures: (string | undefined)[],
): string {
  const lines = materials.flatMap(({ color }, i) => [
    '',
    `newmtl ${names[i]}`,
    ...(color ? [`Kd ${color.slice(0, 3).join(' ')}`, `d ${color[3] ?? 1}`] : []),
    ...(textures[i] ? [`map_Kd ${textures[i]}`] : []),
  ]);
  return [MTL_SIGNATURE, ...lines, ''].join('\n');
}

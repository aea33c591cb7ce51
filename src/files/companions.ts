// The material file and the textures beside an output get names under which they replace no other file's.
import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { startsWith } from '../io/bytes/text.js';
import { MTL_SIGNATURE } from '../io/obj/mtl.js';
import { extensionOf, isGzipName } from './paths.js';

/** In bytes. Our OBJ and PLY name their first companion within this much of their start. */
const HEAD = 4096;

const stemOf = (path: string): string =>
  basename(path)
    .replace(/\.[^.]+?(\.gz)?$/i, '')
    .replace(/[\s#]+/g, '_');

/** What the names of an output's companions may start with, in order of preference and without end. */
export function* companionStems(path: string): Generator<string, never> {
  const stem = stemOf(path);
  yield stem;
  yield `${stem}-bluemesh`;
  for (let number = 2; ; number++) yield `${stem}-bluemesh${number}`;
}

/** Whether the mesh file at `path` names companions that start with `stem`. */
async function usesStem(path: string, stem: string): Promise<boolean> {
  try {
    if (!(await stat(path)).isFile()) return false;
    let head = Buffer.concat(await createReadStream(path, { end: HEAD }).toArray());
    if (isGzipName(path)) {
      const { constants, gunzipSync } = await import('node:zlib');
      head = gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
    }
    return head.includes(`mtllib ${stem}.mtl`) || head.includes(`TextureFile ${stem}-texture`);
  } catch {
    return false;
  }
}

/**
 * Whether the output `path` may have these `companions`, whose names start with `stem`. It may replace a material file
 * that we wrote and the textures of the file that it replaces, unless another mesh uses them.
 */
export async function mayWrite(path: string, stem: string, companions: Record<string, Uint8Array>): Promise<boolean> {
  const folder = dirname(path);
  const own = await stat(path).catch(() => undefined);
  for (const name of await readdir(folder).catch(() => [])) {
    if (!['obj', 'ply'].includes(extensionOf(name)) || !stem.startsWith(stemOf(name))) continue;
    if (!(await usesStem(join(folder, name), stem))) continue;
    if (!own || (await stat(join(folder, name))).ino !== own.ino) return false;
  }
  const replacesItsOwn = await usesStem(path, stem);
  for (const [name, bytes] of Object.entries(companions)) {
    const status = await stat(join(folder, name)).catch(() => undefined);
    if (!status) continue;
    const old = status.isFile() ? await readFile(join(folder, name)).catch(() => undefined) : undefined;
    if (!old) return false;
    if (!(name.endsWith('.mtl') ? startsWith(old, MTL_SIGNATURE) : replacesItsOwn || old.equals(bytes))) return false;
  }
  return true;
}

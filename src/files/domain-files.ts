import { UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import { BOX_OPTIONS, resolveBox, type Box } from '../domain/box.js';
import type { Mesh } from '../mesh/mesh.js';
import type { ReadMeshOptions } from './mesh-files.js';

/**
 * The domain that a name stands for: "box", shaped by `dim`, `size` and `periodic`, or a mesh file. Rejects with a
 * `UsageError` for a bad box or for box options with a file, and with a `DataError` for a bad file.
 */
export async function readDomain(name: string, options: Box & ReadMeshOptions = {}): Promise<Mesh | Box> {
  const box = pickOptions(BOX_OPTIONS, options);
  if (name === 'box') return resolveBox(box);
  const stray = Object.entries(box).find(([, value]) => value !== undefined);
  if (stray) throw new UsageError(`${stray[0]} is an option of the domain "box", not of a file`);
  const { readMesh } = await import('./mesh-files.js');
  return readMesh(name, { textures: options.textures, onWarning: options.onWarning });
}

import { UsageError } from '../core/errors.js';
import { pickOptions } from '../core/options.js';
import { BOX_OPTIONS, resolveBox, type Box } from '../domain/box.js';
import { TONE_OPTIONS, type Tone } from '../domain/picture.js';
import type { Mesh, Picture } from '../mesh/mesh.js';
import type { ReadMeshOptions } from './mesh-files.js';
import { extensionOf } from './paths.js';
import { PICTURE_EXTENSIONS, readPicture } from './picture-files.js';

function refuseStrays(options: object, owner: string, name: string): void {
  const stray = Object.entries(options).find(([, value]) => value !== undefined);
  if (stray) throw new UsageError(`${stray[0]} is an option of ${owner}, not of ${name}`);
}

/**
 * The domain that a name stands for: "box", shaped by `dim`, `size` and `periodic`; a picture file, toned by `gamma`
 * and `invert`; or a mesh file. Rejects with a `UsageError` for a bad box or for the options of another kind of domain,
 * and with a `DataError` for a bad file.
 */
export async function readDomain(
  name: string,
  options: Box & Tone & ReadMeshOptions = {},
): Promise<Mesh | Box | (Picture & Tone)> {
  const box = pickOptions(BOX_OPTIONS, options);
  const tone = pickOptions(TONE_OPTIONS, options);
  if (name !== 'box') refuseStrays(box, 'the domain "box"', 'a file');
  if (PICTURE_EXTENSIONS.includes(`.${extensionOf(name)}`)) return { ...(await readPicture(name)), ...tone };
  refuseStrays(tone, 'pictures', name === 'box' ? 'a box' : 'a mesh');
  if (name === 'box') return resolveBox(box);
  const { readMesh } = await import('./mesh-files.js');
  return readMesh(name, { textures: options.textures, onWarning: options.onWarning });
}

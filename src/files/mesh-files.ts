import { dirname, join } from 'node:path';
import { DataError } from '../core/errors.js';
import { type OptionTable, resolveOptions } from '../core/options.js';
import { MESH_FORMATS, type MeshFormat, type Warn, type MeshWriteOptions } from '../io/formats.js';
import type { MeshLike } from '../io/convert/mesh-like.js';
import { encodeMesh, parseMesh } from '../io/meshes.js';
import { quoted } from '../io/bytes/text.js';
import type { Material, Mesh, Picture } from '../mesh/mesh.js';
import { companionStems, mayWrite } from './companions.js';
import { parseFile, resourcesOf, warningsOf } from './input.js';
import { writeTogether } from './output.js';
import { extensionOf, outputFormat } from './paths.js';
import { decodePicture } from './picture-files.js';

/** The options of `readMesh`. */
export interface ReadMeshOptions {
  /** Also decode the materials' textures into `picture`. */
  textures?: boolean;
  /** Told of whatever was skipped or not found. */
  onWarning?: Warn;
}

const READ_OPTIONS = { textures: { kind: 'flag', summary: 'decode the textures' } } as const satisfies OptionTable;

/** The extensions that `writeMesh` takes. */
export const MESH_EXTENSIONS: readonly string[] = MESH_FORMATS.map((format) => `.${format}`);

/** The format that the extension of an output picks. Throws a `UsageError` if it picks none. */
export const meshFormatOf = (path: string): MeshFormat => outputFormat(path, MESH_FORMATS);

async function decodeTextures(materials: readonly Material[], warn: Warn | undefined): Promise<void> {
  const pictures = new Map<Uint8Array, Picture | undefined>();
  for (const { texture } of materials) {
    if (!texture?.bytes) continue;
    if (!pictures.has(texture.bytes)) {
      // Texture coordinates address the pixels as stored, whatever EXIF or a colour profile says.
      const picture = await decodePicture(texture.bytes, { asStored: true }).catch((error: unknown) => {
        if (!(error instanceof DataError)) throw error;
        warn?.(`the texture ${quoted(texture.name)} was skipped: ${error.message}`);
        return undefined;
      });
      pictures.set(texture.bytes, picture);
    }
    texture.picture = pictures.get(texture.bytes);
  }
}

/**
 * Reads a mesh file as `parseMesh` does, with the materials, textures and buffers that it names. Those are looked for
 * on this computer only. Rejects with a `DataError` that names the file, the line or byte, and the cause.
 *
 * @example
 * const mesh = await readMesh('meshes/creature.ply', { onWarning: console.warn });
 * await writeMesh('out/creature.glb', mesh);
 */
export async function readMesh(path: string, options: ReadMeshOptions = {}): Promise<Mesh> {
  const { textures } = resolveOptions(READ_OPTIONS, options, ['onWarning']);
  const onWarning = warningsOf(path, options.onWarning);
  const format = MESH_FORMATS.find((known) => known === extensionOf(path));
  const mesh = await parseFile(path, (bytes) => {
    if (['csv', 'tsv', 'xyz', 'pts'].includes(extensionOf(path)))
      throw new DataError('this is a table of points, which has no faces; a mesh is needed');
    return parseMesh(bytes, { format, loadResource: resourcesOf(path, onWarning), onWarning });
  });
  if (textures) await decodeTextures(mesh.materials ?? [], onWarning);
  return mesh;
}

/**
 * Writes a mesh whole or not at all, in the format that the extension picks, with materials and textures beside it
 * where the format keeps them so. Rejects with a `UsageError` for an unknown extension, or else a `DataError`.
 */
export async function writeMesh(path: string, mesh: MeshLike, options: MeshWriteOptions = {}): Promise<void> {
  const format = meshFormatOf(path);
  for (const name of companionStems(path)) {
    const warnings: string[] = [];
    const named = { ...options, name, onWarning: (message: string) => warnings.push(message) };
    const { chunks, companions = {} } = await encodeMesh(mesh, format, named);
    if (Object.keys(companions).length > 0 && !(await mayWrite(path, name, companions))) continue;
    const beside = Object.entries(companions).map(([file, bytes]) => [join(dirname(path), file), bytes] as const);
    await writeTogether([...beside, [path, chunks]]);
    for (const message of warnings) options.onWarning?.(`${path}: ${message}`);
    return;
  }
}

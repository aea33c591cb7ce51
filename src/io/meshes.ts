// Bytes to meshes and back, in any format.
import { DataError, UsageError } from '../core/errors.js';
import { checkOption, type OptionSpec, resolveOptions } from '../core/options.js';
import type { Mesh } from '../mesh/mesh.js';
import {
  type Encoded,
  ignore,
  type LoadResource,
  MESH_FORMATS,
  type MeshFormat,
  type Warn,
  type WriteContext,
  MESH_WRITE_OPTIONS,
  type MeshWriteOptions,
} from './formats.js';
import { type MeshLike, toMesh } from './convert/mesh-like.js';
import { readObj } from './obj/read.js';
import { writeObj } from './obj/write.js';
import { readOff, writeOff } from './off.js';
import { readPly } from './ply/read.js';
import { writePly } from './ply/write.js';
import { refuseStrangers, sniffMeshFormat } from './bytes/sniff.js';
import { withinFormat } from './portable.js';
import { arrangeRegions } from './regions.js';
import { readStl } from './stl/read.js';
import { writeStl } from './stl/write.js';
import { concatenate, type FileData, narrowed, unpack } from './bytes/text.js';
import { checkMesh } from './validate.js';

/** The options of `parseMesh`. */
export interface ParseMeshOptions {
  /** The format to assume if the content does not show its own. */
  format?: MeshFormat;
  /** Without it, materials keep only their names, and a glTF must have its buffers embedded. */
  loadResource?: LoadResource;
  /** Told of whatever was skipped or not found. */
  onWarning?: Warn;
}

/** The options of `serializeMesh`. */
export interface SerializeMeshOptions extends MeshWriteOptions {
  /** What the names of companion files start with; `mesh` by default. */
  name?: string;
}

/** What `serializeMesh` gives: a file, and those that belong beside it. */
export interface SerializedMesh {
  /** The mesh file itself. */
  bytes: Uint8Array;
  /** Files that belong beside it, by name: an OBJ's materials, and the textures of OBJ and PLY. */
  companions: Record<string, Uint8Array>;
}

const FORMAT = { kind: 'choice', words: MESH_FORMATS, summary: 'the file format' } as const satisfies OptionSpec;

async function read(bytes: Uint8Array, format: MeshFormat, load: LoadResource | undefined, warn: Warn): Promise<Mesh> {
  if (format === 'stl') return readStl(bytes, warn);
  if (format === 'obj') return readObj(narrowed(bytes), load, warn);
  if (format === 'off') return readOff(narrowed(bytes), warn);
  if (format === 'ply') return (await readPly(narrowed(bytes), load, warn)).mesh;
  if (format === 'msh') return (await import('./msh/read.js')).readMsh(narrowed(bytes), warn);
  if (format === 'vtk') return (await import('./vtk/legacy.js')).readLegacyVtk(narrowed(bytes), warn);
  if (format === 'vtp' || format === 'vtu') return (await import('./vtk/xml.js')).readXmlVtk(narrowed(bytes), warn);
  if (format === 'mesh') return (await import('./medit/read.js')).readMedit(narrowed(bytes), false, warn);
  if (format === 'meshb') return (await import('./medit/read.js')).readMedit(bytes, true, warn);
  return (await import('./gltf/read.js')).readGltf(bytes, load, warn);
}

async function write(mesh: Mesh, format: MeshFormat, context: WriteContext): Promise<Encoded> {
  const { warn } = context;
  if (format === 'gltf' || format === 'glb') return (await import('./gltf/write.js')).writeGltf(mesh, format, warn);
  if (format === 'msh') return (await import('./msh/write.js')).writeMsh(mesh, context);
  if (format === 'vtk' || format === 'vtp' || format === 'vtu')
    return (await import('./vtk/write.js')).writeVtk(mesh, format, context);
  if (format === 'mesh' || format === 'meshb')
    return (await import('./medit/write.js')).writeMedit(mesh, format === 'meshb', warn);
  return { obj: writeObj, ply: writePly, off: writeOff, stl: writeStl }[format](mesh, context);
}

/**
 * Reads OBJ, PLY, OFF, STL, glTF, GLB, MSH, VTK or Medit, gzipped or not, as it is: in the file's vertex order and
 * unwelded, with polygons cut into triangles. A volume mesh gives its boundary, and a point cloud has empty `indices`.
 * Rejects with a `DataError` that names the line or byte and the cause.
 *
 * @example
 * const mesh = await parseMesh('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3');
 * const { bytes } = await serializeMesh(mesh, 'ply');
 * console.log(bytes.length);
 */
export async function parseMesh(data: FileData, options: ParseMeshOptions = {}): Promise<Mesh> {
  const {
    format: assumed,
    loadResource,
    onWarning = ignore,
  } = resolveOptions({ format: FORMAT }, options, ['loadResource', 'onWarning']);
  const bytes = await unpack(data);
  refuseStrangers(bytes);
  const format = sniffMeshFormat(bytes) ?? assumed;
  if (!format)
    throw new DataError('this is not a mesh in a known format (OBJ, PLY, OFF, STL, glTF, GLB, MSH, VTK or Medit)');
  const mesh = await read(bytes, format, loadResource, onWarning);
  if (mesh.positions.length === 0) throw new DataError('the file has no vertices');
  return checkMesh(mesh);
}

/** Like `serializeMesh`, but in pieces that are made as they are asked for. */
export async function encodeMesh(
  source: MeshLike,
  format: MeshFormat,
  options: SerializeMeshOptions,
): Promise<Encoded> {
  checkOption('format', FORMAT, format);
  const {
    ascii = false,
    name = 'mesh',
    binary,
    mshVersion,
    walls,
    onWarning = ignore,
  } = resolveOptions(MESH_WRITE_OPTIONS, options, ['name', 'onWarning']);
  if (ascii && binary) throw new UsageError('ascii and binary cannot both be asked for');
  return withinFormat(format, toMesh(source), onWarning, (mesh, warn) =>
    write(arrangeRegions(mesh, format, { walls }, warn), format, { ascii, binary, mshVersion, stem: name, warn }),
  );
}

/**
 * The bytes of a mesh file, with every attribute that the format can hold. Coordinates read back exactly, except from
 * binary STL and glTF, which hold single precision.
 */
export async function serializeMesh(
  mesh: MeshLike,
  format: MeshFormat,
  options: SerializeMeshOptions = {},
): Promise<SerializedMesh> {
  const { chunks, companions = {} } = await encodeMesh(mesh, format, options);
  return { bytes: concatenate(chunks), companions };
}

// What all formats share: their names, and the options of reading and writing.
import type { OptionTable } from '../core/options.js';
import type { Attribute } from '../mesh/mesh.js';

/** The formats in which meshes are read and written. */
export const MESH_FORMATS = [
  'obj',
  'ply',
  'off',
  'stl',
  'gltf',
  'glb',
  'msh',
  'vtk',
  'vtp',
  'vtu',
  'mesh',
  'meshb',
] as const;
/** The formats in which points are written. */
export const POINT_FORMATS = ['ply', 'csv', 'xyz', 'json'] as const;
/** A format of mesh files, by its extension. */
export type MeshFormat = (typeof MESH_FORMATS)[number];
/** A format of point files, by its extension. */
export type PointFormat = (typeof POINT_FORMATS)[number];

/** Receives a warning, as a sentence. */
export type Warn = (message: string) => void;

/** Gives the bytes of a file that the mesh names (materials, textures, buffers), or `undefined` if there is none. */
export type LoadResource = (name: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

/** Taken by every function that writes a mesh or points. */
export interface WriteOptions {
  /** Write PLY and STL as text. */
  ascii?: boolean;
  /** Told of whatever the format cannot hold. */
  onWarning?: Warn;
}

/** The definitions of `WriteOptions`. */
export const WRITE_OPTIONS = {
  ascii: { kind: 'flag', summary: 'write PLY and STL as text, not binary' },
} as const satisfies OptionTable;

/** The options of `writeMesh`. */
export interface MeshWriteOptions extends WriteOptions {
  /** Write MSH and the VTK formats in binary. By default they are text, which more solvers read. */
  binary?: boolean;
  /** The version of Gmsh's format; 4.1 by default. */
  mshVersion?: '4.1' | '2.2' | 4.1 | 2.2;
  /**
   * How a wall between two solids is written: `once`, as tetrahedral meshers need it, or `twice`, so that each solid has
   * all its faces. By default twice in OBJ and glTF if the solids differ in region or material, and otherwise once.
   */
  walls?: 'once' | 'twice';
}

/** For everything that writes a mesh. */
export const MESH_WRITE_OPTIONS = {
  ...WRITE_OPTIONS,
  binary: { kind: 'flag', summary: 'write MSH and VTK in binary, not as text' },
  mshVersion: {
    kind: 'choice',
    words: ['4.1', '2.2'],
    orNumber: true,
    value: 'VERSION',
    summary: 'the version of MSH, by default the newer',
  },
  walls: {
    kind: 'choice',
    words: ['once', 'twice'],
    value: 'HOW',
    summary:
      'write a wall between two solids once, as meshers need, or for each, as is the default for named solids in OBJ and glTF',
  },
} as const satisfies OptionTable;

/** What a writer is told. The names of companion files start with `stem`. */
export interface WriteContext extends Pick<MeshWriteOptions, 'binary' | 'mshVersion'> {
  ascii: boolean;
  stem: string;
  warn: Warn;
}

/** A file as pieces that are made on demand, and the files that belong beside it, by name. */
export interface Encoded {
  chunks: Iterable<Uint8Array>;
  companions?: Record<string, Uint8Array>;
}

/** For a caller who has not asked for warnings. */
export const ignore: Warn = () => {};

/** Warns of the attributes that are not among `kept`. */
export function warnOfDropped(
  format: string,
  attributes: Record<string, Attribute> | undefined,
  kept: readonly (Attribute | undefined)[],
  warn: Warn,
): void {
  const dropped = Object.entries(attributes ?? {}).filter(([, attribute]) => !kept.includes(attribute));
  if (dropped.length > 0)
    warn(`left out, since ${format} cannot hold them: ${dropped.map(([name]) => name).join(', ')}`);
}

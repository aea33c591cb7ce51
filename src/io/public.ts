export type { MeshFormat, MeshWriteOptions, PointFormat, WriteOptions } from './formats.js';
export { toGeometry } from './convert/buffer-geometry.js';
export { type MeshLike, toMesh } from './convert/mesh-like.js';
export {
  parseMesh,
  type ParseMeshOptions,
  type SerializedMesh,
  serializeMesh,
  type SerializeMeshOptions,
} from './meshes.js';
export { parsePoints, type ParsePointsOptions, serializePoints } from './points/points.js';
export { measureTopology, repair } from './repair.js';

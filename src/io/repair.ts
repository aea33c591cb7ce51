// The repair and the topology, for a mesh in any shape that a caller may hold it in.
import { resolveOptions } from '../core/options.js';
import { repair as repairMesh, type Repairs } from '../mesh/prepare.js';
import type { Mesh } from '../mesh/mesh.js';
import { REPAIR_OPTIONS, type RepairOptions } from '../mesh/repair/options.js';
import { measureTopology as measureMesh, type Topology } from '../mesh/topology.js';
import { type MeshLike, toMesh } from './convert/mesh-like.js';

/**
 * The mesh as an oriented manifold with borders, and what had to be done. No vertex moves, except into another at
 * rounding distance. Throws a `DataError` if the mesh is malformed, or has no faces or no area.
 *
 * @example
 * const { mesh, repairs } = repair(await readMesh('meshes/bracket.stl'));
 * console.log(describeRepairs(repairs, { routine: true }));
 * await writeMesh('out/bracket.ply', mesh);
 */
export function repair(mesh: MeshLike, options: RepairOptions = {}): { mesh: Mesh; repairs: Repairs } {
  return repairMesh(toMesh(mesh), resolveOptions(REPAIR_OPTIONS, options));
}

/**
 * Counts a mesh's parts, holes, handles and faults, after merging vertices at equal positions unless `weld` is false.
 * Throws a `DataError` if the mesh is malformed.
 */
export function measureTopology(mesh: MeshLike, options: { weld?: boolean } = {}): Topology {
  return measureMesh(toMesh(mesh), options);
}

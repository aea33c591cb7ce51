// What every edit of a halfedge mesh must leave true. Tests call this after each edit.
import { squaredDistance } from '../../geometry/vectors.js';
import { FIXED, FREE, GHOST, type HalfedgeMesh, SLIDING } from './halfedge-mesh.js';

function edgeFaults(mesh: HalfedgeMesh, h: number): string[] {
  const { corners, twins, tags, kinds } = mesh;
  const t = twins[h];
  if (!(t >= 0 && t < mesh.edgeEnd && twins[t] === h && t !== h)) return ['has no twin that points back'];
  return [
    kinds[corners[h]] > GHOST && 'starts at a removed vertex',
    corners[t] !== mesh.head(h) && 'does not run against its twin',
    corners[h] === mesh.head(h) && 'is a loop',
    tags[t] !== (tags[h] < 0 ? -1 : tags[h] ^ 1) && 'and its twin are on different curves',
    tags[h] < 0 && mesh.isReal(h) && !mesh.isReal(t) && 'is on a border but on no curve',
  ].filter((fault) => fault !== false);
}

function vertexFaults(mesh: HalfedgeMesh, v: number, degree: number): string[] {
  const { corners, tags, kinds, copies } = mesh;
  const ring: number[] = [];
  for (let h = mesh.outgoing[v]; ring.length <= degree && h !== ring[0]; h = mesh.turn(h)) ring.push(h);
  if (ring.length !== degree || ring.some((h) => corners[h] !== v)) return ['has no single ring of faces'];
  const curves = ring.filter((h) => tags[h] >= 0).length;
  const hasCopies = copies[v] !== v;
  return [
    mesh.valences[v] !== degree && `has ${degree} edges, but a valence of ${mesh.valences[v]}`,
    new Set(ring.map((h) => mesh.head(h))).size < degree && 'has two edges to one neighbour',
    kinds[v] === FREE && curves > 0 && 'is free but on a curve',
    kinds[v] === SLIDING && curves !== 2 && 'slides but has no curve through it',
    hasCopies && (kinds[v] > FIXED || kinds[copies[v]] !== kinds[v]) && 'and its copy differ in kind',
    hasCopies && squaredDistance(mesh.positions, v, copies[v]) > 0 && 'and its copy are apart',
  ].filter((fault) => fault !== false);
}

/** One sentence for each invariant that `mesh` breaks. */
export function brokenInvariants(mesh: HalfedgeMesh): string[] {
  const faults: string[] = [];
  const degrees = new Int32Array(mesh.vertexEnd);
  for (let h = 0; h < mesh.edgeEnd; h++) {
    if (mesh.corners[h] < 0) continue;
    degrees[mesh.corners[h]]++;
    for (const fault of edgeFaults(mesh, h)) faults.push(`half-edge ${h} ${fault}`);
  }
  if (faults.length > 0) return faults;
  const live = [...degrees.keys()].filter((v) => mesh.kinds[v] <= GHOST);
  for (const v of live) for (const fault of vertexFaults(mesh, v, degrees[v])) faults.push(`vertex ${v} ${fault}`);
  const count = live.filter((v) => mesh.kinds[v] < GHOST).length;
  if (count !== mesh.count) faults.push(`there are ${count} vertices, but a count of ${mesh.count}`);
  return faults;
}

import { grouped } from '../../core/numerals.js';

/** What was wrong with a mesh. All are 0 for a clean one. */
export interface Repairs {
  /** Vertices merged into another at the same place: seams split for normals or UVs, or an STL file's corners. */
  weldedVertices: number;
  /** Vertices merged into another across a crack at rounding level. */
  crackVertices: number;
  /** Edges split at a vertex that lay on them. */
  tJunctions: number;
  /** Faces removed for having no area, or a height at rounding level. */
  degenerateFaces: number;
  /** Faces removed for being on the same three vertices as another. */
  duplicateFaces: number;
  /** Vertices that no face uses. */
  unusedVertices: number;
  /** Faces turned over to agree with their neighbours. */
  flippedFaces: number;
  /** Vertices split because separate fans of faces met there. */
  pinchedVertices: number;
  /** Edges at which parts that only touch were kept apart. */
  touchingEdges: number;
  /** Edges cut because three or more sheets meet there. */
  junctionEdges: number;
  /** Edges cut to orient a non-orientable strip. */
  twistedEdges: number;
  /** Those of `weldedVertices` that closed a slit within one piece, which may have been meant. Absent if 0. */
  slitVertices?: number;
  /** Faces of walls between two solids, whose two sides were made one. Absent if 0. */
  wallFaces?: number;
  /** Marked edges that were dropped for being no side of a face. Absent if 0. */
  strayEdges?: number;
}

/** The words before the count, then after it in the singular and in the plural. */
const PHRASES: Record<keyof Repairs, [string, string, string]> = {
  weldedVertices: ['welded', 'repeated vertex', 'repeated vertices'],
  slitVertices: ['closed a slit at', 'vertex (--no-weld keeps it open)', 'vertices (--no-weld keeps it open)'],
  crackVertices: ['closed cracks at', 'vertex', 'vertices'],
  tJunctions: ['closed', 'T-junction', 'T-junctions'],
  degenerateFaces: ['removed', 'face without area', 'faces without area'],
  duplicateFaces: ['removed', 'duplicate face', 'duplicate faces'],
  unusedVertices: ['dropped', 'unused vertex', 'unused vertices'],
  flippedFaces: ['turned over', 'face', 'faces'],
  pinchedVertices: ['split', 'pinched vertex', 'pinched vertices'],
  touchingEdges: ['separated parts that touch along', 'edge', 'edges'],
  wallFaces: ['merged the two sides of a shared wall of', 'face', 'faces'],
  strayEdges: ['dropped', 'marked edge that is no side of a face', 'marked edges that are no side of a face'],
  junctionEdges: ['found', 'edge where three or more sheets meet', 'edges where three or more sheets meet'],
  twistedEdges: ['cut a non-orientable strip along', 'edge', 'edges'],
};

const KINDS = Object.keys(PHRASES) as (keyof Repairs)[];

/** The counts that are always there, at 0. */
export const noRepairs = (): Repairs => ({
  weldedVertices: 0,
  crackVertices: 0,
  tJunctions: 0,
  degenerateFaces: 0,
  duplicateFaces: 0,
  unusedVertices: 0,
  flippedFaces: 0,
  pinchedVertices: 0,
  touchingEdges: 0,
  junctionEdges: 0,
  twistedEdges: 0,
});

/**
 * The repairs in words, such as "closed 3 T-junctions, split 1 pinched vertex". Empty if there were none. Welding
 * repeated vertices, which every STL file needs, is told only with `routine` (false by default).
 */
export function describeRepairs(repairs: Repairs, { routine = false }: { routine?: boolean } = {}): string {
  const describe = (kind: keyof Repairs): string => {
    const [verb, one, many] = PHRASES[kind];
    return `${verb} ${grouped(repairs[kind] ?? 0)} ${repairs[kind] === 1 ? one : many}`;
  };
  return KINDS.filter((kind) => repairs[kind] && (routine || kind !== 'weldedVertices'))
    .map(describe)
    .join(', ');
}

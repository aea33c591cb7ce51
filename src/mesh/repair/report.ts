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
  duplicateFaces: number;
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
}

/** The words before the count, then after it in the singular and in the plural. */
const PHRASES: Record<keyof Repairs, [string, string, string]> = {
  weldedVertices: ['welded', 'repeated vertex', 'repeated vertices'],
  crackVertices: ['closed cracks at', 'vertex', 'vertices'],
  tJunctions: ['closed', 'T-junction', 'T-junctions'],
  degenerateFaces: ['removed', 'face without area', 'faces without area'],
  duplicateFaces: ['removed', 'duplicate face', 'duplicate faces'],
  unusedVertices: ['dropped', 'unused vertex', 'unused vertices'],
  flippedFaces: ['turned over', 'face', 'faces'],
  pinchedVertices: ['split', 'pinched vertex', 'pinched vertices'],
  touchingEdges: ['separated parts that touch along', 'edge', 'edges'],
  junctionEdges: ['found', 'edge where three or more sheets meet', 'edges where three or more sheets meet'],
  twistedEdges: ['cut a non-orientable strip along', 'edge', 'edges'],
};

const KINDS = Object.keys(PHRASES) as (keyof Repairs)[];

export const noRepairs = (): Repairs => Object.fromEntries(KINDS.map((kind) => [kind, 0])) as Record<keyof Repairs, 0>;

/** The repairs in words, such as "welded 12 repeated vertices, split 1 pinched vertex". Empty if there were none. */
export function describeRepairs(repairs: Repairs): string {
  const describe = (kind: keyof Repairs): string => {
    const [verb, one, many] = PHRASES[kind];
    const count = String(repairs[kind]).replace(/\B(?=(\d{3})+$)/g, ',');
    return `${verb} ${count} ${repairs[kind] === 1 ? one : many}`;
  };
  return KINDS.filter((kind) => repairs[kind] > 0)
    .map(describe)
    .join(', ');
}

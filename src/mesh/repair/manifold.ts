import { measureFaces } from '../../geometry/vectors.js';
import { nextEdge, previousEdge } from '../half-edges.js';
import { gather } from '../weld.js';
import { connectFaces } from './pairing.js';
import type { Soup } from './soup.js';

/** The arrays of a `Surface`. It starts empty, so that it can outlive the scope of the soup from which it is built. */
export class Manifold {
  positions: Float64Array = new Float64Array(0);
  indices: Uint32Array = new Uint32Array(0);
  twins: Int32Array = new Int32Array(0);
  glued: Int32Array = new Int32Array(0);
  sourceVertices: Int32Array = new Int32Array(0);
  vertexOfSource: Int32Array = new Int32Array(0);
  sourceFaces: Int32Array = new Int32Array(0);
  normals: Float64Array = new Float64Array(0);
  areas: Float64Array = new Float64Array(0);
  area = 0.0;
  parts: Int32Array = new Int32Array(0);
  partCount = 0;
  /** Vertices that had several fans, other than those on a glued edge. */
  pinchedVertices = 0;

  /** Takes the faces of a soup whose edges have been paired. */
  build(soup: Soup, twins: Int32Array, glued: Int32Array): void {
    this.twins = twins;
    this.glued = glued;
    this.sourceFaces = soup.sourceFaces;
    this.splitFans(soup);
    this.positions = gather(soup.positions, 3, this.sourceVertices);
    const { labels, count } = connectFaces(twins).label();
    this.parts = labels;
    this.partCount = count;
    const { normals, areas, area } = measureFaces(this.positions, this.indices);
    this.normals = normals;
    this.areas = areas;
    this.area = area;
  }

  /** Gives each fan of faces around a vertex a vertex of its own, in the soup's order, and drops unused vertices. */
  private splitFans({ indices: corners, vertexCount, merged }: Soup): void {
    const { twins, glued } = this;
    const fanCounts = new Int32Array(vertexCount);
    const onCut = new Uint8Array(vertexCount);
    // Each corner first gets its fan's number among those of its vertex, counted from 1.
    const indices = new Uint32Array(corners.length);
    for (let start = 0; start < corners.length; start++) {
      if (glued[start] >= 0) onCut[corners[start]] = onCut[corners[nextEdge(start)]] = 1;
      if (indices[start] > 0) continue;
      fanCounts[corners[start]]++;
      const fan = fanCounts[corners[start]];
      for (let h = start; h >= 0 && indices[h] === 0; h = twins[previousEdge(h)]) indices[h] = fan;
      for (let h = twins[start]; h >= 0 && indices[nextEdge(h)] === 0; h = twins[nextEdge(h)])
        indices[nextEdge(h)] = fan;
    }
    const firstCopies = new Int32Array(vertexCount).fill(-1);
    let fans = 0;
    for (const count of fanCounts) fans += count;
    const sourceVertices = new Int32Array(fans);
    for (let v = 0, total = 0; v < vertexCount; v++) {
      if (fanCounts[v] > 0) firstCopies[v] = total;
      if (fanCounts[v] > 1 && !onCut[v]) this.pinchedVertices++;
      for (let fan = 0; fan < fanCounts[v]; fan++) sourceVertices[total++] = v;
    }
    for (let h = 0; h < corners.length; h++) indices[h] += firstCopies[corners[h]] - 1;
    this.indices = indices;
    this.sourceVertices = sourceVertices;
    this.vertexOfSource = new Int32Array(vertexCount);
    for (let v = 0; v < vertexCount; v++) this.vertexOfSource[v] = firstCopies[merged.find(v)];
  }
}

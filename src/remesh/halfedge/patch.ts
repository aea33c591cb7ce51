import { grown, List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { faceOf } from '../../mesh/half-edges.js';
import { faceEnergy } from '../optimize/energy.js';
import { GHOST, type HalfedgeMesh } from './halfedge-mesh.js';

/**
 * The vertices within a few rings of an edge and the faces round them, saved so that an attempt can be undone.
 * Until then, only those vertices may move, and only the faces that it holds may be edited.
 */
export class Patch {
  readonly vertices = new List(new Int32Array(64));
  /** The first half-edge of each face. */
  readonly faces = new List(new Int32Array(128));
  /** How many of `vertices` may move. The rest are the rim. */
  inner = 0;
  /** How many are the edge's ends and their neighbours. */
  core = 0;
  private vertexMarks = new Int32Array(0);
  private faceMarks = new Int32Array(0);
  private mark = 0;
  private vertexData = new Float64Array(0);
  private edgeData = new Int32Array(0);
  /** Vertices from here on have been added since `save`. */
  vertexEnd = 0;
  private edgeEnd = 0;
  private count = 0;

  constructor(private readonly mesh: HalfedgeMesh) {}

  save(h: int, rings: int): void {
    const { mesh, vertices, faces } = this;
    this.vertexMarks = grown(this.vertexMarks, mesh.vertexEnd);
    this.faceMarks = grown(this.faceMarks, faceOf(mesh.edgeEnd));
    this.mark++;
    vertices.length = faces.length = this.inner = 0;
    this.addVertex(mesh.corners[h]);
    this.addVertex(mesh.head(h));
    for (let ring = 0; ring <= rings; ring++) {
      const end = vertices.length;
      for (let i = this.inner; i < end; i++) this.addRing(vertices.items[i]);
      this.inner = end;
      if (ring === 1) this.core = end;
    }
    this.vertexEnd = mesh.vertexEnd;
    this.edgeEnd = mesh.edgeEnd;
    this.count = mesh.count;
    this.copyOut();
  }

  /** Takes in the two faces that a split has just added. */
  adoptSplit(): void {
    this.faces.push(this.mesh.edgeEnd - 6);
    this.faces.push(this.mesh.edgeEnd - 3);
  }

  holds(h: int): boolean {
    return h >= this.edgeEnd || this.faceMarks[faceOf(h)] === this.mark;
  }

  /** Whether `v` is in the core, or has been added since `save`. */
  isCentral(v: int): boolean {
    for (let i = 0; i < this.core; i++) if (this.vertices.items[i] === v) return true;
    return v >= this.vertexEnd;
  }

  energy(): number {
    const { mesh, faces } = this;
    let sum = 0.0;
    for (let i = 0; i < faces.length; i++) if (mesh.isReal(faces.items[i])) sum += faceEnergy(mesh, faces.items[i]);
    return sum;
  }

  restore(): void {
    const { mesh, vertices, faces, vertexData, edgeData } = this;
    for (let i = 0, at = 0; i < vertices.length; i++) {
      const v = vertices.items[i];
      for (let k = 0; k < 3; k++) mesh.positions[3 * v + k] = vertexData[at++];
      for (let k = 0; k < 3; k++) mesh.normals[3 * v + k] = vertexData[at++];
      mesh.anchors[v] = vertexData[at++] | 0;
      mesh.kinds[v] = vertexData[at++] | 0;
      mesh.outgoing[v] = vertexData[at++] | 0;
      mesh.valences[v] = vertexData[at++] | 0;
      mesh.inputFaces[v] = vertexData[at++] | 0;
      mesh.arcs[v] = vertexData[at++];
      mesh.sizes[v] = vertexData[at++];
      mesh.fields[v] = vertexData[at++];
      mesh.caps[v] = vertexData[at++];
      mesh.awake[v] = vertexData[at++] | 0;
    }
    for (let i = 0, at = 0; i < faces.length && faces.items[i] < this.edgeEnd; i++) {
      for (let h = faces.items[i]; h < faces.items[i] + 3; h++) {
        mesh.corners[h] = edgeData[at++];
        mesh.pair(h, edgeData[at++]);
        mesh.tags[h] = edgeData[at++];
        mesh.tags[mesh.twins[h]] = mesh.tags[h] < 0 ? -1 : mesh.tags[h] ^ 1;
      }
    }
    mesh.vertexEnd = this.vertexEnd;
    mesh.edgeEnd = this.edgeEnd;
    mesh.count = this.count;
  }

  private addVertex(v: int): void {
    if (this.vertexMarks[v] === this.mark) return;
    this.vertexMarks[v] = this.mark;
    this.vertices.push(v);
  }

  private addRing(v: int): void {
    const { mesh, faceMarks, mark } = this;
    if (mesh.kinds[v] === GHOST) return;
    const first = mesh.outgoing[v];
    let h = first;
    do {
      this.addVertex(mesh.head(h));
      if (faceMarks[faceOf(h)] === mark) continue;
      faceMarks[faceOf(h)] = mark;
      this.faces.push(3 * faceOf(h));
    } while ((h = mesh.turn(h)) !== first);
  }

  private copyOut(): void {
    const { mesh, vertices, faces } = this;
    const vertexData = (this.vertexData = grown(this.vertexData, 16 * vertices.length));
    const edgeData = (this.edgeData = grown(this.edgeData, 9 * faces.length));
    for (let i = 0, at = 0; i < vertices.length; i++) {
      const v = vertices.items[i];
      for (let k = 0; k < 3; k++) vertexData[at++] = mesh.positions[3 * v + k];
      for (let k = 0; k < 3; k++) vertexData[at++] = mesh.normals[3 * v + k];
      vertexData[at++] = mesh.anchors[v];
      vertexData[at++] = mesh.kinds[v];
      vertexData[at++] = mesh.outgoing[v];
      vertexData[at++] = mesh.valences[v];
      vertexData[at++] = mesh.inputFaces[v];
      vertexData[at++] = mesh.arcs[v];
      vertexData[at++] = mesh.sizes[v];
      vertexData[at++] = mesh.fields[v];
      vertexData[at++] = mesh.caps[v];
      vertexData[at++] = mesh.awake[v];
    }
    for (let i = 0, at = 0; i < faces.length; i++) {
      for (let h = faces.items[i]; h < faces.items[i] + 3; h++) {
        edgeData[at++] = mesh.corners[h];
        edgeData[at++] = mesh.twins[h];
        edgeData[at++] = mesh.tags[h];
      }
    }
  }
}

// The local search for the last bad faces: try an edit nearby, relax the patch, and keep the result only if it is better.
import type { int } from '../../core/int.js';
import type { OrderedSet } from '../../core/ordered-set.js';
import type { Random } from '../../core/random.js';
import { nextEdge, previousEdge } from '../../mesh/half-edges.js';
import type { Editor } from '../halfedge/editor.js';
import { faceEnergy, isOutside, missesAim, SOUND, type Aim } from './energy.js';
import { Patch } from '../halfedge/patch.js';
import type { Relaxer } from './relax.js';
import { flipCost, flipIfRoomy, mendValence, valenceChange, valenceCost } from './valence.js';
import { FREE, GHOST, SLIDING, type HalfedgeMesh } from '../halfedge/halfedge-mesh.js';

const FLIP = 0;
const SPLIT = 1;
const COLLAPSE = 2;
const RELAX = 3;

/** Tries edits at one face at a time. */
export class Search {
  /** Vertex visits so far: the measure of work, which unlike time is the same on every machine. */
  work = 0.0;

  private readonly mesh: HalfedgeMesh;
  private readonly patch: Patch;
  private edit = RELAX;
  private edge = 0;
  private score = 0.0;

  constructor(
    private readonly editor: Editor,
    private readonly relaxer: Relaxer,
    private readonly random: Random,
    readonly aim: Aim,
  ) {
    this.mesh = editor.mesh;
    this.patch = new Patch(this.mesh);
  }

  /**
   * One attempt at the face of `h`. `failures` grows with the failures so far, and widens the choice and the patch.
   * `surplus` is the sign of the excess of vertices. Returns whether the mesh changed.
   */
  improve(h: int, failures: int, surplus: int): boolean {
    const { mesh, patch, random } = this;
    this.score = Infinity;
    this.edit = RELAX;
    this.edge = h;
    if (failures > 0 && random.next() > 0.08) {
      const noise = Math.min(1.5 + failures, 20);
      for (let k = 0, e = h; k < 3; k++, e = nextEdge(e)) this.considerRing(mesh.corners[e], noise, surplus, true);
    }
    patch.save(this.edge, failures > 10 && random.next() < 0.3 ? 3 : 2);
    const { binding } = this.editor;
    binding.lenient = failures > 5 && isOutside(mesh, h, SOUND);
    binding.guard.defer(patch.faces);
    // A way out may pass through worse meshes, so a stubborn face gets a chain of edits.
    const better =
      this.tryChain(failures > 4 ? 1 + random.below(4) : 1, surplus) && binding.guard.allowsPatch(patch.faces);
    binding.lenient = binding.guard.deferred = false;
    if (!better) patch.restore();
    return better;
  }

  /** Makes the chosen edit and up to `edits` in all, until the patch is better. Returns whether it is. */
  private tryChain(edits: int, surplus: int): boolean {
    const before = this.patch.energy();
    for (; edits > 0 && this.attempt(); edits--) {
      if (this.patch.energy() < 0.995 * before) return true;
      if (edits > 1 && !this.chooseSequel(surplus)) break;
    }
    return false;
  }

  /** Chooses an edit at the worst face in the middle of the patch. Returns false if there is none. */
  private chooseSequel(surplus: int): boolean {
    const { mesh, patch } = this;
    let worst = -1;
    let most = 0.0;
    for (let i = 0; i < patch.faces.length; i++) {
      const h = patch.faces.items[i];
      const energy = mesh.isReal(h) ? faceEnergy(mesh, h) : 0;
      if (
        energy <= most ||
        !patch.isCentral(mesh.corners[h]) ||
        !patch.isCentral(mesh.head(h)) ||
        !patch.isCentral(mesh.apex(h))
      )
        continue;
      most = energy;
      worst = h;
    }
    if (worst < 0) return false;
    const last = this.edge;
    this.score = Infinity;
    for (let h = worst; h < worst + 3; h++) this.considerEdge(h, 6, surplus, true);
    return this.score < Infinity && (this.edge !== last || this.edit !== FLIP);
  }

  /** Adds a vertex at `v` (`change` 1) or removes one (-1), if that leaves no more faces outside the aim. */
  private recount(v: int, change: int, greatestCost: number): boolean {
    const { patch } = this;
    this.score = greatestCost;
    this.edit = RELAX;
    this.considerRing(v, 0, -change, false);
    if (this.edit === RELAX) return false;
    patch.save(this.edge, 2);
    const before = this.misses();
    const { guard } = this.editor.binding;
    guard.defer(patch.faces);
    const kept = this.attempt() && this.misses() <= before && guard.allowsPatch(patch.faces);
    guard.deferred = false;
    if (!kept) patch.restore();
    return kept;
  }

  /** Adds each face of the last patch that misses the aim to `faces`. */
  listMisses(faces: OrderedSet): void {
    const { mesh, aim } = this;
    const { items, length } = this.patch.faces;
    for (let i = 0; i < length; i++) if (mesh.isReal(items[i]) && missesAim(mesh, items[i], aim)) faces.add(items[i]);
  }

  /** Adds or removes vertices, here and there, wherever the angles stay good, until there are `count` or `visits` are spent. */
  settleCount(count: int, greatestCost: number, visits: number): void {
    const { mesh, random } = this;
    for (const limit = this.work + visits; mesh.count !== count && this.work < limit; this.work += 3) {
      const v = random.below(mesh.vertexEnd);
      if (mesh.kinds[v] < GHOST) this.recount(v, Math.sign(count - mesh.count), greatestCost);
    }
  }

  private misses(): int {
    const { mesh, aim } = this;
    const { items, length } = this.patch.faces;
    let count = 0;
    for (let i = 0; i < length; i++)
      if (mesh.isReal(items[i]) && missesAim(mesh, items[i], aim)) count += isOutside(mesh, items[i], SOUND) ? 1000 : 1;
    return count;
  }

  private offer(edit: int, h: int, score: number): void {
    if (!(score < this.score)) return;
    this.score = score;
    this.edit = edit;
    this.edge = h;
  }

  private considerRing(v: int, noise: number, surplus: int, any: boolean): void {
    const { mesh } = this;
    const first = mesh.outgoing[v];
    let h = first;
    do if (mesh.kinds[mesh.head(h)] !== GHOST) this.considerEdge(h, noise, surplus, any);
    while ((h = mesh.turn(h)) !== first);
  }

  /** Scores the edits on `h`. Unless `any`, only those that shrink the surplus. */
  private considerEdge(h: int, noise: number, surplus: int, any: boolean): void {
    const { mesh, random } = this;
    const kind = mesh.kinds[mesh.corners[h]];
    const stretch = mesh.stretch(h) - 1;
    // Collapses succeed more often than splits, so a lack of vertices needs the stronger push.
    const lean = surplus > 0 ? 0.5 : 2 * surplus;
    if (any && mesh.tags[h] < 0) this.offer(FLIP, h, flipCost(mesh, h) / 2 - 3 * stretch + noise * random.next());
    if (any || surplus < 0) {
      this.offer(SPLIT, h, this.splitCost(h) / 2 - 6 * stretch + lean + noise * random.next());
    }
    if ((any || surplus > 0) && (kind === FREE || (kind === SLIDING && mesh.tags[h] >= 0))) {
      this.offer(COLLAPSE, h, this.collapseCost(h) / 2 + 6 * stretch - lean + noise * random.next());
    }
  }

  /** A split leaves a vertex with four faces; one flip then gives it a fifth, at the cost of an end of the edge. */
  private splitCost(h: int): number {
    const { mesh } = this;
    const t = mesh.twins[h];
    const apexes = valenceChange(mesh, previousEdge(h), 1) + valenceChange(mesh, previousEdge(t), 1);
    if (mesh.tags[h] >= 0) return apexes / 2 + 2;
    return apexes / 2 + Math.min(valenceChange(mesh, h, -1), valenceChange(mesh, t, -1)) + 2.6;
  }

  private collapseCost(h: int): number {
    const { mesh } = this;
    const t = mesh.twins[h];
    const apexes = valenceChange(mesh, previousEdge(h), -1) + valenceChange(mesh, previousEdge(t), -1);
    if (mesh.tags[h] >= 0) return apexes + 1;
    const valence = mesh.valences[mesh.corners[h]];
    return apexes + Math.min(4, valenceChange(mesh, t, valence - 4)) - valenceCost(valence);
  }

  /** Makes the chosen edit and relaxes the patch. Returns false if the edit was refused. */
  private attempt(): boolean {
    const { mesh, editor, patch, edge, edit } = this;

    this.work += 20;
    if (edit === FLIP && !flipIfRoomy(editor, edge)) return false;
    if (edit === COLLAPSE && !editor.collapse(edge, 2.6)) return false;
    if (edit === SPLIT && editor.split(edge, 0.5) < 0) return false;
    if (edit === SPLIT) patch.adoptSplit();
    const { items } = patch.vertices;
    if (edit !== RELAX) this.relax(patch.core, 1);
    for (let pass = 0, changed = edit !== RELAX; pass < 3 && changed; pass++) {
      changed = false;
      for (let i = 0; i < patch.core; i++) {
        if (mesh.kinds[items[i]] < GHOST && mendValence(editor, items[i], edit === FLIP ? edge : -1, patch))
          changed = true;
      }
    }
    for (let i = 0; i < patch.core; i++) mesh.awake[items[i]] = 1;
    this.relax(patch.core, 3);
    this.relax(patch.inner, 10);
    return true;
  }

  private relax(count: int, sweeps: int): void {
    const { mesh, relaxer } = this;
    const { items } = this.patch.vertices;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let v = this.patch.vertexEnd; v < mesh.vertexEnd; v++) relaxer.polish(v);
      for (let i = 0; i < count; i++) {
        if (!mesh.awake[items[i]]) continue;
        relaxer.polish(items[i]);
        this.work++;
      }
    }
  }
}

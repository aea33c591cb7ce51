// The two editable meshes, below the command: random edits keep their invariants, and can be undone.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.ts';
import { measureTopology } from '../../src/index.ts';
import { prepareSurface } from '../../src/mesh/prepare.ts';
import { weld } from '../../src/mesh/weld.ts';
import { FIRM } from '../../src/remesh/features/curves.ts';
import { Editor } from '../../src/remesh/halfedge/editor.ts';
import { FREE } from '../../src/remesh/halfedge/halfedge-mesh.ts';
import { brokenInvariants } from '../../src/remesh/halfedge/invariants.ts';
import { compact } from '../../src/remesh/halfedge/layout.ts';
import { Patch } from '../../src/remesh/halfedge/patch.ts';
import { faceEnergy } from '../../src/remesh/optimize/energy.ts';
import { mendValence } from '../../src/remesh/optimize/valence.ts';
import { resolveRemeshOptions } from '../../src/remesh/options.ts';
import { makePlan } from '../../src/remesh/plan.ts';
import { Remesher } from '../../src/remesh/remesher.ts';
import { TriangleComplex } from '../../src/remesh/repair/complex.ts';
import { TriangleCost } from '../../src/remesh/repair/cost.ts';
import { gradeSizes } from '../../src/remesh/sizing/sizes.ts';
import { extract } from '../../src/remesh/surface/extract.ts';
import { piercingFaces } from '../../src/spatial/piercing.ts';
import { box, cylinder, jitter, merge, moebius, patch, sphere, torus, transform } from '../support/shapes.js';

const fin = (turn) => transform(patch({ columns: 4 }), { rotate: [turn, 0, 0] });
const SHAPES = {
  torus: torus({ around: 12, across: 6 }),
  box: box({ cells: 3 }),
  tube: cylinder({ around: 8, rows: 4 }),
  fins: merge(fin(0), fin(2), fin(4)),
  moebius: moebius({ around: 16, across: 2 }),
  shells: merge(sphere({ level: 1 }), sphere({ level: 1, radius: 0.97 })),
};

function start(mesh, count = 30) {
  const remesher = new Remesher(makePlan(prepareSurface(mesh).surface, resolveRemeshOptions({ count })), {});
  gradeSizes(remesher.binding);
  return remesher;
}

function anyEdge(mesh, random) {
  for (;;) {
    const h = random.below(mesh.edgeEnd);
    if (mesh.isReal(h)) return h;
  }
}

/** Returns the name of the edit if it was made. */
function editAt({ mesh, editor, relaxer }, h, random) {
  const name = ['flip', 'split', 'collapse', 'move'][random.below(4)];
  if (name === 'move') relaxer.spread(mesh.corners[h]);
  const edits = { flip: () => editor.flip(h), split: () => editor.split(h, 0.5) >= 0, move: () => true };
  return (edits[name] ?? (() => editor.collapse(h, Infinity, 5)))() && name;
}

const kindOf = (mesh) => {
  const { components, boundaryLoops, euler, extraVertexFans } = measureTopology(mesh, { weld: false });
  return { components, boundaryLoops, euler, extraVertexFans };
};

test('an edge that four faces share is firm, whatever the overlay says', () => {
  const complex = new TriangleComplex({
    positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1),
    indices: Uint32Array.of(0, 1, 2, 1, 0, 3, 0, 1, 4, 1, 0, 5),
    firmness: Uint8Array.from({ length: 12 }, (_, h) => (h % 3 === 0 ? 0 : FIRM)),
    inputFaces: new Int32Array(6),
    sizes: new Float64Array(6).fill(1),
    isCorner: new Uint8Array(6),
  });
  expect([...complex.firmness]).toEqual(Array.from({ length: 12 }, () => FIRM));
  expect(complex.canFlip(0)).toBe(false);
});

describe.each(Object.keys(SHAPES))('%s', (name) => {
  test.each([1, 2])('the halfedge mesh is sound and uncrossed after each edit and compaction, seed %i', (seed) => {
    const remesher = start(SHAPES[name]);
    const { mesh, binding } = remesher;
    const random = new Random(seed);
    const made = new Set();
    for (let step = 1; step <= 300; step++) {
      made.add(editAt(remesher, anyEdge(mesh, random), random));
      if (step % 60 === 0) compact(mesh);
      expect(brokenInvariants(mesh)).toEqual([]);
    }
    expect([...made]).toEqual(expect.arrayContaining(['flip', 'split', 'collapse']));
    expect(kindOf(extract(binding))).toEqual(kindOf(weld(SHAPES[name])));
    if (name === 'shells') expect(piercingFaces(extract(binding))).toHaveLength(0);
  });

  test('a patch undoes any edit of its edge', () => {
    const remesher = start(SHAPES[name]);
    const { mesh, binding } = remesher;
    const random = new Random(3);
    const saved = new Patch(mesh);
    const state = () => [
      mesh.positions.slice(0, 3 * mesh.vertexEnd),
      ...[mesh.corners, mesh.twins, mesh.tags].map((array) => array.slice(0, mesh.edgeEnd)),
    ];
    const before = state();
    for (let step = 0; step < 100; step++) {
      const h = anyEdge(mesh, random);
      saved.save(h, 2);
      binding.guard.defer(saved.faces);
      editAt(remesher, h, random);
      saved.restore();
      expect(brokenInvariants(mesh)).toEqual([]);
    }
    expect(state()).toEqual(before);
  });

  test("the repair's complex keeps its topology through edits, and undoes them", () => {
    const mesh = new TriangleComplex(extract(start(SHAPES[name]).binding));
    const random = new Random(4);
    let collapses = 0;
    for (let round = 0; round < 60; round++) {
      const before = mesh.toOverlay();
      mesh.begin();
      for (let step = 0; step < 6; step++) {
        const h = anyEdge(mesh, random);
        const [a, b] = [mesh.corners[h], mesh.head(h)];
        if (step === 0) mesh.split(h, 0.3 + 0.4 * random.next());
        else if (step < 3 && mesh.canFlip(h)) mesh.flip(h);
        else if (mesh.canCollapse(a, b)) collapses += (mesh.collapse(a, b), 1);
      }
      expect(kindOf(mesh.toOverlay())).toEqual(kindOf(weld(SHAPES[name])));
      if (round % 2 === 0) continue;
      mesh.undo();
      expect(mesh.toOverlay()).toEqual(before);
    }
    expect(collapses).toBeGreaterThan(20);
  });
});

test('the checker sees a wrong twin, valence and count', () => {
  const spoilt = (spoil) => {
    const { mesh } = start(SHAPES.torus);
    spoil(mesh);
    return brokenInvariants(mesh)[0];
  };
  expect(spoilt((mesh) => (mesh.twins[0] = 7))).toMatch(/twin/);
  expect(spoilt((mesh) => mesh.valences[3]++)).toMatch(/valence/);
  expect(spoilt((mesh) => mesh.count--)).toMatch(/count/);
});

/** The gradient of `energy` by the place of vertex `v`, by central differences. */
const gradientAt = ({ positions }, v, energy) =>
  [0, 1, 2].map((k) => {
    const value = positions[3 * v + k];
    const [above, below] = [1e-7, -1e-7].map((step) => ((positions[3 * v + k] = value + step), energy()));
    positions[3 * v + k] = value;
    return (above - below) / 2e-7;
  });

test("the polish steps straight down its energy's gradient", () => {
  const { mesh, relaxer } = start(jitter(sphere({ level: 2 }), 0.05), 120);
  for (let v = 0; v < mesh.count; v++) {
    if (mesh.kinds[v] !== FREE) continue;
    const ring = Array.from({ length: mesh.edgeEnd }, (_, h) => h).filter((h) => mesh.corners[h] === v);
    const gradient = gradientAt(mesh, v, () => ring.reduce((sum, h) => sum + faceEnergy(mesh, h), 0));
    relaxer.polish(v);
    const step = [...relaxer.step.subarray(0, 3)];
    const along = step.reduce((sum, value, k) => sum + value * gradient[k], 0);
    expect(along / Math.hypot(...step) / Math.hypot(...gradient)).toBeCloseTo(-1, 6);
  }
});

test("the repair's gradient is that of its cost", () => {
  const mesh = new TriangleComplex(extract(start(jitter(sphere({ level: 2 }), 0.12), 120).binding));
  const cost = new TriangleCost(mesh, 0, Infinity);
  for (let h = 0; h < mesh.edgeEnd; h += 7) {
    const system = new Float64Array(9);
    cost.linearize(h, system);
    // The steep cost of a thin face starts at an angle that depends on the face, which the gradient leaves out.
    if (cost.figures[0] < 0.2) continue;
    const gradient = gradientAt(mesh, mesh.corners[h], () => (cost.of(h), cost.figures[2]));
    gradient.forEach((value, k) => expect(2 * system[k]).toBeCloseTo(value, 4));
  }
});

test("a block's flips do not depend on the valences of other blocks", () => {
  const flipsWith = (spoil) => {
    const remesher = start(torus(), 900);
    const { mesh, binding } = remesher;
    const random = new Random(5);
    for (let step = 0; step < 900; step++) remesher.editor.flip(anyEdge(mesh, random));
    const editor = Object.assign(new Editor(binding), { low: 0, high: 480 });
    const inner = [...Array(480).keys()].filter((v) => mesh.corners.every((w, h) => w !== v || mesh.head(h) < 480));
    for (let v = 480; v < mesh.count; v++) mesh.valences[v] += spoil;
    return inner.map((v) => mendValence(editor, v));
  };
  expect(flipsWith(0)).toContain(true);
  expect(flipsWith(-3)).toEqual(flipsWith(0));
});

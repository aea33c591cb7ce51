import { describe, expect, it } from 'vitest';
import { attributesAt, transferAttributes } from '../../src/mesh/attributes/transfer.js';
import { toWorking } from '../../src/mesh/frame.js';
import { prepareSurface } from '../../src/mesh/prepare.js';
import { subdivide } from '../../src/mesh/subdivide.js';
import { Bvh } from '../../src/spatial/bvh.js';
import { box, cylinder, facesOf, patch, pointsOf, soup, sphere, transform } from '../support/shapes.js';
import { faceCentres, vertexAttribute, withFaces } from './checks.js';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const largestGap = (a, b) => Math.max(...Array.from(a, (x, i) => Math.abs(x - b[i])));
const cornersOf = (mesh) => pointsOf(soup(mesh));
const centreOf = (corners, h) =>
  [0, 1, 2].map((k) => mean(corners.slice(h - (h % 3), h - (h % 3) + 3).map((p) => p[k])));

/** `valueAt(corner, centre of its face)` for each corner. */
function cornerAttribute(mesh, valueAt) {
  const corners = cornersOf(mesh);
  const data = Float64Array.from(corners.flatMap((p, h) => valueAt(p, centreOf(corners, h))));
  return { on: 'corner', size: data.length / corners.length, data };
}

function transfer(source, target) {
  const { surface } = prepareSurface(source);
  const tree = new Bvh(surface);
  const positions = toWorking(surface.frame, target.positions);
  const faces = Int32Array.from(pointsOf({ positions }), (p) => tree.nearest(...p));
  return transferAttributes(surface, { positions, indices: target.indices, faces });
}

function sample(mesh) {
  const { surface } = subdivide(prepareSurface(mesh).surface, (length) => length > 0.15);
  const { faces, positions } = faceCentres(surface);
  return attributesAt(surface, faces, positions);
}

describe('attributesAt', () => {
  it('interpolates in the caller’s faces after flips and subdivision', () => {
    const mesh = transform(
      withFaces(box(), (faces) => faces.map((face, f) => (f % 5 ? face : face.toReversed()))),
      { scale: 3 },
    );
    const number = { on: 'face', size: 1, data: Float64Array.from(facesOf(mesh).keys()) };
    const points = sample({ ...mesh, attributes: { place: vertexAttribute(mesh, (p) => p), number } });
    expect(largestGap(points.attributes.place.data, points.positions)).toBeLessThan(1e-12);
    expect([...points.attributes.number.data]).toEqual([...points.faces]);
    expect(
      largestGap(
        points.attributes.normal.data,
        points.positions.map((x) => Math.trunc(x / 1.4999)),
      ),
    ).toBeLessThan(1e-12);
    expect(points.attributes.color).toBeUndefined();
  });

  it('takes normals from the file, at unit length', () => {
    const mesh = sphere({ level: 1 });
    const points = sample({ ...mesh, attributes: { normal: vertexAttribute(mesh, (p) => p) } });
    const radial = pointsOf(points).flatMap((p) => p.map((x) => x / Math.hypot(...p)));
    expect(largestGap(points.attributes.normal.data, radial)).toBeLessThan(1e-12);
  });

  it('colours points from a texture, or else from the material', () => {
    const mesh = patch({ columns: 2 });
    // Red grows to the right and green upwards, between the pixels' centres.
    const picture = {
      width: 2,
      height: 2,
      channels: 3,
      data: Uint8Array.of(0, 255, 0, 255, 255, 0, 0, 0, 0, 255, 0, 0),
    };
    const uv = vertexAttribute(mesh, ([x, y]) => [0.25 + x / 2, 0.25 + y / 2]);
    const material = { on: 'face', size: 1, data: Float64Array.of(0, 0, 0, 0, 0, 0, 1, 1) };
    const materials = [
      { name: 'map', texture: { name: 'map.png', picture } },
      { name: 'blue', color: [0, 0, 1, 1] },
    ];
    const points = sample({ ...mesh, attributes: { uv, material }, materials });
    const expected = pointsOf(points).flatMap(([x, y], i) => (points.faces[i] < 6 ? [x, y, 0] : [0, 0, 1]));
    expect(largestGap(points.attributes.color.data, expected)).toBeLessThan(1e-12);
  });
});

describe('transferAttributes', () => {
  const source = patch({ columns: 10 });
  const target = patch({ columns: 7 });
  const twoCharts = ([x, y], [centre]) => (centre < 0.5 ? [x, y] : [5 - 2 * y, x]);

  it('keeps a smooth attribute on the vertices', () => {
    const heat = (mesh) => vertexAttribute(mesh, ([x, y]) => x - 3 * y);
    const { attributes, positions } = transfer({ ...source, attributes: { heat: heat(source) } }, target);
    expect(attributes.heat.on).toBe('vertex');
    expect(largestGap(attributes.heat.data, heat(target).data)).toBeLessThan(1e-12);
    expect(largestGap(positions, target.positions)).toBeLessThan(1e-12);
  });

  it.each(['corner', 'vertex'])('gives each triangle one chart and its material, with seams as %s values', (on) => {
    const materialOf = (mesh) =>
      cornerAttribute(mesh, (_, [x]) => (x < 0.5 ? 0 : 1)).data.filter((_, h) => h % 3 === 0);
    const attributes = {
      uv: { ...cornerAttribute(source, twoCharts), on },
      material: { on: 'face', size: 1, data: materialOf(source) },
    };
    const result = transfer({ ...(on === 'corner' ? source : soup(source)), attributes }, target);
    expect(largestGap(result.attributes.uv.data, cornerAttribute(target, twoCharts).data)).toBeLessThan(1e-9);
    expect(result.attributes.material.data).toEqual(materialOf(target));
  });

  it('does not smear where a chart meets itself', () => {
    const angle = ([x, y]) => Math.atan2(y, x) / (2 * Math.PI);
    const unrolled = (p, centre) => [angle(p) + Math.round(angle(centre) - angle(p)), p[2]];
    const tube = cylinder({ around: 64, rows: 4 });
    const remesh = transform(cylinder({ around: 21, rows: 5 }), { rotate: [0, 0, 0.02] });
    const { attributes } = transfer({ ...tube, attributes: { uv: cornerAttribute(tube, unrolled) } }, remesh);
    expect(largestGap(attributes.uv.data, cornerAttribute(remesh, unrolled).data)).toBeLessThan(2e-3);
  });

  it('keeps normals split along creases', () => {
    const normals = (mesh) => cornerAttribute(mesh, (_, centre) => centre.map((x) => Math.trunc(x / 0.4999)));
    const { attributes } = transfer(
      { ...box({ cells: 2 }), attributes: { normal: normals(box({ cells: 2 })) } },
      box({ cells: 5 }),
    );
    expect(largestGap(attributes.normal.data, normals(box({ cells: 5 })).data)).toBe(0);
  });
});

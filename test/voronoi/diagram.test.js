import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { openDomain } from '../../src/domain/open.js';
import { Sites } from '../../src/domain/sites.js';
import { MovingSites } from '../../src/sample/moving-sites.js';
import { place } from '../../src/sample/place.js';
import { CellStars } from '../../src/voronoi/cell-star.js';
import { Diagram } from '../../src/voronoi/diagram.js';
import { Star } from '../../src/voronoi/star.js';
import { box, lShape, moebius, torus } from '../support/shapes.js';

function sitesOn(input, method, count) {
  const domain = openDomain(input).plain;
  return Sites.of(domain, place({ domain, random: new Random(1) }, method, count));
}

test.each([
  ['a rectangle', { size: [3, 1] }, [1, 2, 100]],
  ['a periodic rectangle', { size: [3, 1], periodic: true }, [1, 2, 100]],
  ['an L shape', lShape(), [1, 100]],
  ['a cube', box(), [1, 100]],
  ['a torus', torus(), [1, 300]],
  ['a Moebius strip', moebius(), [1, 100]],
])('the cells that samplers use tile %s', (_, input, counts) => {
  for (const count of counts) {
    const sites = sitesOn(input, 'mps', count);
    const diagram = new Diagram(sites);
    let area = 0;
    for (let i = 0; i < count; i++) area += diagram.cell(i).area();
    expect(area / sites.domain.measure).toBeCloseTo(1, 9);
  }
});

test('kept rings follow moving sites as exact cells do', () => {
  const sites = sitesOn({ periodic: true }, 'mps', 200);
  const points = new MovingSites(sites, 1.85);
  const cells = new CellStars(sites);
  const random = new Random(2);
  const [ring, exact] = [new Star(), new Star()];
  const shake = () => 0.04 * sites.spacing * (random.next() - 0.5);
  let worst = 0;
  for (let round = 0; round < 20; round++) {
    for (let i = 0; i < 200; i++) points.move(i, shake(), shake(), 0);
    // The first look finds the flips, and tells those who gain an edge.
    for (let i = 0; i < 200; i++) points.star(i, ring);
    for (let i = 0; i < 200; i++) {
      points.star(i, ring);
      cells.fill(i, exact);
      worst = Math.max(worst, Math.abs(ring.capacity - exact.capacity));
    }
  }
  expect(worst).toBeLessThan(1e-9);
});

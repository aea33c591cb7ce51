import type { Domain } from '../domain/domain.js';
import { Neighbours } from '../spatial/neighbours.js';
import { PointGrid } from '../spatial/point-grid.js';
import { flattening, inCallerUnits, stretching, viewOf, type Extent } from '../domain/fields/extent.js';
import type { Probe } from '../domain/fields/fields.js';

/** A smooth field, given at scattered nodes. */
export interface SmoothMap {
  /** The coordinates of each node, in the units of the domain. */
  positions: number[][];
  /** The field's numbers at each node. */
  values: number[][];
}

/** A value is a mean of those at this many nodes. */
const NEAREST = 5;

/**
 * Reads a map that was made on `source` at places of `domain`, whose extent is `target`. The one bounding box is
 * stretched over the other, and unless both are of surfaces, both are seen flat. The nearest nodes count by the inverse
 * square of their distance, less that of the next one, so the result is continuous (Franke and Nielson 1980).
 */
export function readMap({ positions, values }: SmoothMap, source: Extent, domain: Domain, target: Extent): Probe {
  const solid = source.kind === 'surface' && target.kind === 'surface';
  const { right, up } = viewOf(source);
  const size = solid ? source.size : [source.size[right], source.size[up]];
  const [fromSource, fromTarget] = [source, target].map((extent) =>
    solid ? stretching(extent, size) : flattening(extent, size[0], size[1]),
  );
  const usual = 1.5 * Math.sqrt((source.size[right] * source.size[up]) / positions.length);
  const periodic = source.periodic && target.periodic;
  const grid = new PointGrid({ lower: size.map(() => 0), size, periodic }, usual, positions.length);
  const at = new Float64Array(3);
  const caller = new Float64Array(3);
  for (const position of positions) {
    fromSource(position, at);
    grid.add(at);
  }
  const found = new Neighbours(3);
  const wanted = Math.min(NEAREST + 1, positions.length);
  let radius = usual;
  return (place, _face, out) => {
    fromTarget(inCallerUnits(domain, place, caller), at);
    for (grid.gather(at, radius, found); found.count < wanted; grid.gather(at, radius, found)) radius *= 1.3;
    if (found.count > 2 * wanted) radius *= 0.85;
    found.sort();
    const { order, squares, ids } = found;
    const beyond = positions.length > NEAREST ? 1 / Math.sqrt(squares[order[NEAREST]] + 1e-12 * usual * usual) : 0;
    let total = 0;
    out.fill(0);
    for (let rank = 0; rank < Math.min(NEAREST, wanted); rank++) {
      const weight = (1 / Math.sqrt(squares[order[rank]] + 1e-12 * usual * usual) - beyond + 1e-9 / usual) ** 2;
      const row = values[ids[order[rank]]];
      for (let k = 0; k < out.length; k++) out[k] += weight * row[k];
      total += weight;
    }
    for (let k = 0; k < out.length; k++) out[k] /= total;
  };
}

/** A map from the working `places` of its nodes, and `width` values for each. Values keep five digits. */
export function toMap(domain: Domain, places: Float64Array, values: Float64Array, width: number): SmoothMap {
  const caller = new Float64Array(3);
  const nodes = Array.from({ length: values.length / width }, (_, k) => k);
  return {
    positions: nodes.map((k) => [...inCallerUnits(domain, places.subarray(3 * k), caller).subarray(0, domain.dim)]),
    values: nodes.map((k) => Array.from(values.subarray(width * k, width * (k + 1)), fiveDigits)),
  };
}

/** A number as a model stores it. */
export const fiveDigits = (value: number): number => Number(value.toPrecision(5));

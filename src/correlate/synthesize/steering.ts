// What a field means as weights, as a density, and as a direction.
import { UsageError } from '../../core/errors.js';
import { isPicture } from '../../domain/picture.js';
import {
  openField,
  shareOf,
  type Probe,
  type Field,
  type FieldSite,
  type OpenField,
} from '../../domain/fields/fields.js';
import { tangentFrame } from './glide.js';

/**
 * The weights of `count` patterns. A single number runs through the patterns, from the first at 0 (or black, or the
 * least value on a mesh) to the last at 1. Otherwise the field has one weight for each.
 */
export function weightsFrom(field: Field, count: number, site: FieldSite): Probe {
  const open = openField(field, site);
  if (open.width === 1) {
    const shareAt = shareOf(open, open.ends ?? open.span ?? (isPicture(field) ? [1, 0] : [0, 1]));
    return (place, face, out) => {
      const along = shareAt(place, face) * (count - 1);
      for (let l = 0; l < count; l++) out[l] = Math.max(0, 1 - Math.abs(along - l));
    };
  }
  if (open.width !== count)
    throw new UsageError(`weights has ${open.width} numbers at each place, for ${count} patterns`);
  return (place, face, out) => {
    open.read(place, face, out);
    let sum = 0;
    for (let l = 0; l < count; l++) sum += out[l] = Math.max(0, out[l]);
    for (let l = 0; l < count; l++) out[l] = sum > 0 ? out[l] / sum : 1 / count;
  };
}

/** The direction of a field's contour lines, from its slopes over `length` each way. */
function contoursOf({ read }: OpenField, { domain }: FieldSite, length: number): Probe {
  const axes = [new Float64Array(3), new Float64Array(3)];
  const beside = new Float64Array(3);
  const value = new Float64Array(1);
  return (place, face, out) => {
    tangentFrame(domain, face, axes[0].fill(0), axes[1]);
    out.fill(0);
    for (let way = 0; way < 4; way++) {
      const sign = way & 1 ? -1 : 1;
      for (let k = 0; k < 3; k++) beside[k] = place[k] + sign * length * axes[way >> 1][k];
      read(beside, Math.max(0, domain.settle(beside, face)), value);
      for (let k = 0; k < 3; k++) out[k] += (way >> 1 ? -sign : sign) * value[0] * axes[1 - (way >> 1)][k];
    }
  };
}

/**
 * The direction of rows: at an angle in degrees from x towards y, along a field of vectors, or along the contour lines of
 * a field of numbers, as seen at the scale of `spacing`.
 */
export function directionFrom(field: Field, site: FieldSite, spacing: number): Probe {
  if (typeof field === 'number') {
    const direction = [Math.cos((Math.PI * field) / 180), Math.sin((Math.PI * field) / 180), 0];
    return (_place, _face, out) => out.set(direction);
  }
  const open = openField(field, site);
  if (open.width === 1) return contoursOf(open, site, spacing);
  if (open.width > 3) throw new UsageError(`direction must have 1, 2 or 3 numbers at each place, not ${open.width}`);
  return (place, face, out) => open.read(place, face, out.fill(0));
}

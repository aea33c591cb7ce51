// A model's maps are stretched over the domain, which distorts them unless it has the shape that they were learnt on.
import { type Box, resolveBox } from '../domain/box.js';
import { viewOf } from '../domain/fields/extent.js';
import type { CorrelationModel } from './model.js';

/** Ratios of sides that differ by less than this share are one shape: the eye does not tell them apart. */
const SAME_SHAPE = 0.02;

const sidesText = (sides: readonly number[]): string => sides.map((side) => Number(side.toPrecision(6))).join('x');

/** A warning that names the size to give, if a rectangle has another shape than the model's domain. */
export function boxShapeWarning({ domain }: CorrelationModel, box: Box, option = '--size'): string | undefined {
  const { size } = resolveBox(box);
  const { right, up } = viewOf(domain);
  const learnt = [domain.size[right], domain.size[up]];
  const stretch = size[0] / size[1] / (learnt[0] / learnt[1]);
  if (!(Math.abs(Math.log(stretch)) > SAME_SHAPE)) return undefined;
  return `the box is ${sidesText(size)}, but the model was learnt on another shape; ${option} ${sidesText(learnt)} gives that`;
}

// Between the caller's meshes, boxes and points, and the domains and places that the algorithms work with.
import { UsageError } from '../core/errors.js';
import { toMesh, type MeshLike } from '../io/convert/mesh-like.js';
import { withDimension } from '../io/points/point-set.js';
import { attributesAt } from '../mesh/attributes/transfer.js';
import type { Picture, PointSet } from '../mesh/mesh.js';
import { prepareSurface, type Repairs, type WeldOptions } from '../mesh/prepare.js';
import { sizeSurface, type SizingOptions } from '../sizing/sizing.js';
import { BoxDomain } from './box-domain.js';
import { BOX_OPTIONS, resolveBox, type Box } from './box.js';
import { sizingDensity } from './density.js';
import { sizeOf, type Domain } from './domain.js';
import { pictureDomain } from './picture-density.js';
import { inkOf, isPicture, type Tone } from './picture.js';
import type { Places } from './sites.js';
import { SurfaceDomain } from './surface-domain.js';

/** A mesh, a box, "box" for the unit square, or a picture: in pixels, with y down and its darkness as the density. */
export type DomainLike = MeshLike | Box | 'box' | (Picture & Tone);

/** A domain before it is sized: enough to turn a radius into a count. */
export interface OpenDomain {
  /** With a uniform density. */
  plain: Domain;
  /** What had to be mended, for a mesh. */
  repairs?: Repairs;
  /** The domain with the density that `sizing` asks for, resolved finely enough for `count` points. */
  sized(options: SizingOptions, count: number): Domain;
}

const isBox = (input: DomainLike): input is Box =>
  typeof input === 'object' &&
  input !== null &&
  !('positions' in input || 'attributes' in input) &&
  Object.keys(BOX_OPTIONS).some((key) => key in input);

function openBox(box: Box): OpenDomain {
  const { size, periodic } = resolveBox(box);
  const plain = new BoxDomain(size, periodic);
  return {
    plain,
    sized({ sizing = 'uniform', gradation, sizeRange }) {
      if (gradation !== undefined || sizeRange !== undefined) {
        throw new UsageError('gradation and size range apply to meshes, not to boxes');
      }
      if (sizing === 'uniform') return plain;
      if (typeof sizing !== 'function' || size.length !== 2) {
        throw new UsageError('a box takes no sizing but "uniform", or in two dimensions a function of x and y');
      }
      return new BoxDomain(size, periodic, sizingDensity(sizing, size, periodic));
    },
  };
}

function openPicture(picture: Picture & Tone): OpenDomain {
  const ink = inkOf(picture, picture);
  return {
    plain: new BoxDomain([ink.width, ink.height], false),
    sized({ sizing = 'uniform', gradation, sizeRange }, count) {
      if (sizing === 'uniform' && gradation === undefined && sizeRange === undefined) return pictureDomain(ink, count);
      throw new UsageError('a picture takes no sizing, gradation or size range: its darkness sets the spacing');
    },
  };
}

/** Checks and prepares the caller's domain. Throws a `UsageError` for a bad box and a `DataError` for bad data. */
export function openDomain(input: DomainLike, { weld }: WeldOptions = {}): OpenDomain {
  if (input === 'box') return openBox({});
  if (isPicture(input)) return openPicture(input);
  if (isBox(input)) return openBox(input);
  const { surface, repairs } = prepareSurface(toMesh(input), { weld });
  const plain = new SurfaceDomain(surface);
  return {
    plain,
    repairs,
    sized({ sizing = 'uniform', gradation, sizeRange }, count) {
      if (sizing === 'uniform') return plain;
      return new SurfaceDomain(sizeSurface(surface, { sizing, gradation, sizeRange, count }));
    },
  };
}

/**
 * Places as the caller gets them. On a surface they carry face, barycentrics and the mesh's attributes. There, and in a
 * box with a density, they also carry their `size`, which is `spacing` (in working units) at the mean density.
 */
export function callerPoints(domain: Domain, { positions, faces }: Places, spacing: number): PointSet {
  const { dim } = domain;
  const points: PointSet =
    domain instanceof SurfaceDomain
      ? attributesAt(domain.surface, faces, positions)
      : withDimension({ dim: Math.max(3, dim), positions }, dim);
  if (domain instanceof BoxDomain && domain.uniform) return points;
  const data = new Float64Array(faces.length).fill(spacing * domain.frame.scale);
  if (!domain.uniform)
    faces.forEach((face, i) => (data[i] *= sizeOf(domain.densityAt(positions.subarray(3 * i), face))));
  return { ...points, attributes: { ...points.attributes, size: { on: 'vertex', size: 1, data } } };
}

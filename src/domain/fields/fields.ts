// The caller's weights, densities and directions, as functions of a place in a domain.
import { DataError, UsageError } from '../../core/errors.js';
import type { Domain } from '../domain.js';
import { inkShares, isPicture } from '../picture.js';
import { SurfaceDomain } from '../surface-domain.js';
import { interpolate } from '../../mesh/attributes/corner-values.js';
import type { Attribute, Picture } from '../../mesh/mesh.js';
import { clampWeights, weighInSourceFace } from '../../mesh/attributes/source-points.js';
import { flattening, inCallerUnits, type Extent } from './extent.js';

/**
 * A value at each place: a constant; "x", "y", "z" or a mesh's property, with ":LOW:HIGH" to name the values that mean
 * 0 and 1; a picture; one number per vertex; or a function of the caller's coordinates.
 */
export type Field =
  number | string | Picture | ArrayLike<number> | ((x: number, y: number, z: number) => number | ArrayLike<number>);

/** Writes the value of a field at a place, in working coordinates, to `out`. */
export type Probe = (place: Float64Array, face: number, out: Float64Array) => void;

/** The value of a field of numbers at a place, in working coordinates. */
export type Gauge = (place: Float64Array, face: number) => number;

/** On the command line a number comes as text. */
export const asField = (field: Field): Field =>
  typeof field === 'string' && field.trim() !== '' && Number.isFinite(Number(field)) ? Number(field) : field;

/** A `Field` that is ready to be read at any place of a domain. */
export interface OpenField {
  /** Numbers per place. */
  width: number;
  read: Probe;
  /** The least and greatest value, for a coordinate and for values on a mesh. */
  span?: readonly [number, number];
  /** The values that mean 0 and 1, where the caller named them or the field is a coordinate. */
  ends?: readonly [number, number];
}

/** A domain, its extent, and the name of the option for which a field is opened. */
export interface FieldSite {
  domain: Domain;
  extent: Extent;
  label: string;
  /** Whether a picture's blank pixels are 0 right up to their edges. */
  sharp?: boolean;
}

function attributeProbe({ surface }: SurfaceDomain, attribute: Attribute): Probe {
  const barycentrics = new Float64Array(3);
  return (place, face, out) => {
    weighInSourceFace(surface, surface.sourceFaces[face], place, 0, barycentrics, 0);
    clampWeights(barycentrics, 0);
    interpolate(surface.source, attribute, surface.sourceFaces[face], barycentrics, 0, out, 0);
  };
}

function attributeField(domain: SurfaceDomain, attribute: Attribute, subject: string): OpenField {
  const { data, size, on } = attribute;
  const bad = data.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new DataError(`${subject} is ${data[bad]} at ${on} ${Math.floor(bad / size)}`);
  const span = [data.reduce((a, b) => Math.min(a, b)), data.reduce((a, b) => Math.max(a, b))] as const;
  return { width: size, read: attributeProbe(domain, attribute), span };
}

function namedField(text: string, { domain, extent, label }: FieldSite): OpenField {
  const attributes = (domain instanceof SurfaceDomain && domain.surface.source.attributes) || {};
  const [name, ...limits] = Object.hasOwn(attributes, text) ? [text] : text.split(':');
  const [low, high] = limits.map((limit) => (limit.trim() === '' ? NaN : Number(limit)));
  if (limits.length > 0 && !(limits.length === 2 && Number.isFinite(high - low) && low !== high)) {
    throw new UsageError(`${label} must be written NAME or NAME:LOW:HIGH with two different numbers, not "${text}"`);
  }
  const ends = limits.length > 0 ? ([low, high] as const) : undefined;
  if (domain instanceof SurfaceDomain && Object.hasOwn(attributes, name)) {
    return { ...attributeField(domain, attributes[name], `the property "${name}"`), ends };
  }
  const axes = ['x', 'y', 'z'].slice(0, domain.dim);
  const axis = axes.indexOf(name);
  if (axis < 0) {
    const names = [...axes, ...Object.keys(attributes)].join(', ');
    throw new UsageError(`${label} must be a number, a picture or one of ${names}, not "${name}"`);
  }
  const { center, scale } = domain.frame;
  const span = [extent.lower[axis], extent.lower[axis] + extent.size[axis]] as const;
  return { width: 1, read: (place, _, out) => (out[0] = center[axis] + scale * place[axis]), span, ends: ends ?? span };
}

/** Reads `width` by `height` values, in rows from the top, between the centres of the four pixels around (x, y). */
export function readPixels(values: Float32Array, width: number, height: number, x: number, y: number): number {
  const u = Math.min(width - 1, Math.max(0, x - 0.5));
  const v = Math.min(height - 1, Math.max(0, y - 0.5));
  const at = width * (v | 0) + (u | 0);
  const right = u < width - 1 ? 1 : 0;
  const below = at + (v < height - 1 ? width : 0);
  const upper = values[at] + (u - (u | 0)) * (values[at + right] - values[at]);
  const lower = values[below] + (u - (u | 0)) * (values[below + right] - values[below]);
  return upper + (v - (v | 0)) * (lower - upper);
}

/** A picture's darkness, from 0 to 1. It lies on a mesh by its UVs if it has any, and else as `viewOf` sees the domain. */
function pictureField(picture: Picture, { domain, extent, sharp }: FieldSite): OpenField {
  const { width, height, shares } = inkShares(picture, {});
  const uv = domain instanceof SurfaceDomain ? domain.surface.source.attributes?.uv : undefined;
  const uvAt = uv?.size === 2 ? attributeField(domain as SurfaceDomain, uv, 'a UV coordinate').read : undefined;
  const flatten = flattening(extent, 1, 1);
  const caller = new Float64Array(3);
  const at = new Float64Array(3);
  const repeated = (value: number): number => (uvAt && value !== 1 ? value - Math.floor(value) : value);
  const read: Probe = (place, face, out) => {
    if (uvAt) uvAt(place, face, at);
    else flatten(inCallerUnits(domain, place, caller), at);
    const x = width * repeated(at[0]);
    const y = height * (1 - repeated(at[1]));
    const blank = sharp && readPixels(shares, width, height, Math.floor(x) + 0.5, Math.floor(y) + 0.5) === 0;
    out[0] = blank ? 0 : readPixels(shares, width, height, x, y);
  };
  return { width: 1, read };
}

function functionField(valueAt: Extract<Field, CallableFunction>, { domain, extent, label }: FieldSite): OpenField {
  const at = new Float64Array(3);
  const widthOf = (value: unknown): number => (typeof value === 'object' && (value as ArrayLike<number>)?.length) || 1;
  const [x, y, z = 0] = extent.lower.map((lower, axis) => lower + extent.size[axis] / 2);
  const width = widthOf(valueAt(x, y, z));
  const read: Probe = (place, _, out) => {
    inCallerUnits(domain, place, at);
    const value = valueAt(at[0], at[1], at[2]);
    for (let k = 0; k < width; k++) {
      out[k] = typeof value === 'number' ? value : value?.[k];
      if (Number.isFinite(out[k]) && widthOf(value) === width) continue;
      const wanted = width === 1 ? 'a finite number' : `${width} finite numbers`;
      throw new UsageError(
        `the ${label} function gave ${typeof value === 'number' ? value : JSON.stringify(value)} at (${at.join(', ')}), not ${wanted}`,
      );
    }
  };
  return { width, read };
}

/** Throws a `UsageError` for a field that the domain cannot have, and a `DataError` for values that are not finite. */
export function openField(field: Field, site: FieldSite): OpenField {
  const { domain, label } = site;
  if (typeof field === 'number') return { width: 1, read: (_place, _face, out) => (out[0] = field) };
  if (typeof field === 'string') return namedField(field, site);
  if (typeof field === 'function') return functionField(field, site);
  if (isPicture(field)) return pictureField(field, site);
  if (!(domain instanceof SurfaceDomain) || typeof field?.length !== 'number') {
    throw new UsageError(`${label} must be a number, a name, a picture, a function or, on a mesh, a number per vertex`);
  }
  const vertices = domain.surface.source.positions.length / 3;
  if (field.length !== vertices)
    throw new UsageError(`${label} has ${field.length} values, but the mesh has ${vertices} vertices`);
  return attributeField(domain, { on: 'vertex', size: 1, data: Float64Array.from(field) }, label);
}

/** A field of single numbers, with `ends` at 0 and 1 and nothing beyond them. */
export function shareOf({ read }: OpenField, [low, high]: readonly [number, number]): Gauge {
  const value = new Float64Array(1);
  return (place, face) => {
    read(place, face, value);
    return high === low ? 0 : Math.min(1, Math.max(0, (value[0] - low) / (high - low)));
  };
}

/** A density in proportion to the field: to a picture's darkness, and from 0 to 1 between any ends that it has. */
export function densityFrom(field: Field, site: FieldSite): Gauge {
  const open = openField(field, site);
  if (open.width !== 1) throw new UsageError(`density must have one number at each place, not ${open.width}`);
  if (open.ends) return shareOf(open, open.ends);
  if (open.span && open.span[0] < 0) {
    throw new DataError(
      `the density falls to ${open.span[0]}; name the values that mean none and most, as NAME:LOW:HIGH`,
    );
  }
  const value = new Float64Array(1);
  return (place, face) => {
    open.read(place, face, value);
    if (value[0] < 0) throw new UsageError(`a density cannot be negative, but this one reaches ${value[0]}`);
    return value[0];
  };
}

import type { Domain } from './domain.js';
import type { Sites } from './sites.js';

/** The integral of the density over each part of a domain. */
export function partMasses({ patches, parts, partCount }: Domain): Float64Array {
  const masses = new Float64Array(partCount);
  const roots = patches.roots();
  for (let at = 0; at < roots.length; at += patches.stride)
    masses[parts[patches.faceOf(roots, at)]] += patches.mass(roots, at);
  return masses;
}

/** For each part, its mass per site over that of the whole domain. No site can leave its part, so each is due that. */
export function dueCapacities({ domain, faces, count }: Sites): Float64Array {
  if (domain.partCount === 1) return Float64Array.of(1);
  const counts = new Int32Array(domain.partCount);
  for (let i = 0; i < count; i++) counts[domain.parts[faces[i]]]++;
  return partMasses(domain).map((mass, part) => (mass * count) / (domain.measure * Math.max(1, counts[part])));
}

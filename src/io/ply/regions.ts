// PLY has no regions. Ours are an integer property `region`, with their names in comments.
import type { PointSet } from '../../mesh/mesh.js';
import { nameComments, numberedAttributes } from '../regions.js';

/** The attributes of a mesh or a point set as PLY holds them, and the comments that name their regions. */
export function numberRegions(
  source: Pick<PointSet, 'attributes' | 'regions'>,
): Pick<PointSet, 'attributes'> & { comments: string[] } {
  const { attributes, named } = numberedAttributes(source);
  return { attributes, comments: nameComments('region', named) };
}

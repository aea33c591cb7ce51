import type { Mesh } from '../mesh.js';
import { faceArea } from '../shape.js';
import { nameOf, regionsOf } from './regions.js';

/** The size of a region. */
export interface RegionFigures {
  /** The region's name. */
  name: string;
  /** The number that the file gave it. */
  tag?: number;
  /** The number of its faces. */
  faces: number;
  /** Their area, in the mesh's units. */
  area: number;
}

/** The regions that have a face, as `regionsOf` finds them. A wall between two regions counts for both. */
export function measureRegions(mesh: Mesh): RegionFigures[] {
  const partition = regionsOf(mesh);
  if (!partition) return [];
  const { regions, ofFace, ofBack } = partition;
  const figures = regions.map((region) => ({ name: nameOf(region), tag: region.tag, faces: 0, area: 0 }));
  const add = (index: number, face: number): void => {
    if (index < 0) return;
    figures[index].faces++;
    figures[index].area += faceArea(mesh, face);
  };
  ofFace.forEach(add);
  ofBack.forEach((index, face) => index !== ofFace[face] && add(index, face));
  return figures.filter(({ faces }) => faces > 0);
}

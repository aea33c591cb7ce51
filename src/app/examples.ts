// The meshes that the page carries.
// oxlint-disable import/default -- the build makes these exports
import bracket from '../../meshes/bracket.stl?gzip';
import creature from '../../meshes/creature.ply?gzip';
import torus from '../../meshes/double-torus.obj?gzip';
import terrain from '../../meshes/terrain.ply?gzip';
import type { Dropped } from './dropped.js';

const EXAMPLES = {
  Bracket: ['bracket.stl', bracket],
  Fennec: ['creature.ply', creature],
  'Double torus': ['double-torus.obj', torus],
  Terrain: ['terrain.ply', terrain],
};

/** Each example's title, and a function that gives it as if it had been dropped. */
export const examples = Object.entries(EXAMPLES).map(([title, [name, packed]]) => ({
  title,
  open(): Dropped {
    const text = atob(packed);
    return { path: `meshes/${name}`, blob: new Blob([new Uint8Array(text.length).map((_, i) => text.charCodeAt(i))]) };
  },
}));

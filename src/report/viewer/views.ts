// What the controls of a viewer and its stage tell each other.

/** The views, and the words on their buttons. */
export const VIEWS = {
  angles: 'Angles',
  wireframe: 'Wireframe',
  surface: 'Surface',
  colors: 'Colours',
  regions: 'Regions',
  samples: 'Samples',
  cells: 'Voronoi cells',
  distance: 'Distance',
  size: 'Size',
} as const;

/** One way to show a scene. */
export type View = keyof typeof VIEWS;

/** A section plane across the x, y or z `axis`. What lies beyond `at`, in the direction of `sign`, is left out. */
export interface Cut {
  axis: number;
  sign: number;
  at: number;
}

/** How far the camera is from what it looks at: beyond every coordinate of a scene. */
export const DISTANCE = 1e5;

/** The camera as plain data. `top` and `right` are half the height and width of what it sees at a zoom of 1. */
export interface Eye {
  position: number[];
  quaternion: number[];
  zoom: number;
  top: number;
  right: number;
}

/** How a model is first seen. */
export interface Framing {
  up: number[];
  /** From `target` toward the camera. */
  toward: number[];
  target: number[];
  /** Half the width and height of the model, from there. */
  reach: number[];
  /** The least and the greatest corner of the model's box. */
  box: number[][];
}

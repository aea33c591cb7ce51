// A window is a stretch of a half-edge that straight rays from one source cross on their way into its face. The source
// is a start point, or a vertex where paths bend, unfolded into the frame of the half-edge.
//
//               apex
//              /    \
//      start--[FROM..TO]--end
//                \  /
//         (SOURCE_X, -SOURCE_DEPTH), itself at the distance OFFSET from the start point
import { grown } from '../core/arrays.js';

/** Where the window starts along its half-edge. This and the following are places among a window's numbers. */
export const FROM = 0;
/** Where it ends. */
export const TO = 1;
/** How far along the half-edge the source lies. */
export const SOURCE_X = 2;
/** How far behind the half-edge the source lies. */
export const SOURCE_DEPTH = 3;
/** The source's own distance from the start point. */
export const OFFSET = 4;
/** The least distance of any point of the window. */
export const KEY = 5;
/** The numbers in a window. */
export const WINDOW_SIZE = 6;

/** How many keys are looked at to choose a batch, and which of them, in rising order, is the last one in it. */
const SAMPLE = 15;
const SAMPLE_RANK = 5;

/**
 * Windows that wait their turn. They leave in batches, each about the nearest third of them, which costs a constant
 * time per window at any scale (after Xu 2015). Their order bears on the work to be done, never on the distances.
 */
export class WindowQueue {
  windows = new Float64Array(256 * WINDOW_SIZE);
  /** Two whole numbers ride with each window. */
  tags = new Int32Array(256 * 2);
  size = 0;
  /** The last batch taken, laid out likewise. */
  batchWindows = new Float64Array(256 * WINDOW_SIZE);
  batchTags = new Int32Array(256 * 2);
  private readonly sample = new Float64Array(SAMPLE);

  /** Makes room for one more window, and returns where in `windows` its numbers go. */
  add(edge: number, parent: number): number {
    if (2 * this.size === this.tags.length) {
      this.tags = grown(this.tags, 4 * this.size);
      this.windows = grown(this.windows, 2 * this.size * WINDOW_SIZE);
      this.batchTags = grown(this.batchTags, this.tags.length);
      this.batchWindows = grown(this.batchWindows, this.windows.length);
    }
    this.tags[2 * this.size] = edge;
    this.tags[2 * this.size + 1] = parent;
    return this.size++ * WINDOW_SIZE;
  }

  /** Moves the nearest windows to the batch, and returns how many. */
  takeBatch(): number {
    const { windows, tags, batchWindows, batchTags, sample } = this;
    let { size } = this;
    if (size === 0) return 0;
    for (let i = 0; i < SAMPLE; i++) {
      const key = windows[Math.floor(((i + 0.5) * size) / SAMPLE) * WINDOW_SIZE + KEY];
      let place = i;
      for (; place > 0 && sample[place - 1] > key; place--) sample[place] = sample[place - 1];
      sample[place] = key;
    }
    const limit = sample[SAMPLE_RANK];
    let taken = 0;
    for (let i = size - 1; i >= 0; i--) {
      if (windows[i * WINDOW_SIZE + KEY] > limit) continue;
      copyWindow(windows, tags, i, batchWindows, batchTags, taken++);
      copyWindow(windows, tags, --size, windows, tags, i);
    }
    this.size = size;
    return taken;
  }
}

function copyWindow(
  windows: Float64Array,
  tags: Int32Array,
  i: number,
  toWindows: Float64Array,
  toTags: Int32Array,
  j: number,
): void {
  const from = i * WINDOW_SIZE;
  const to = j * WINDOW_SIZE;
  toWindows[to + FROM] = windows[from + FROM];
  toWindows[to + TO] = windows[from + TO];
  toWindows[to + SOURCE_X] = windows[from + SOURCE_X];
  toWindows[to + SOURCE_DEPTH] = windows[from + SOURCE_DEPTH];
  toWindows[to + OFFSET] = windows[from + OFFSET];
  toWindows[to + KEY] = windows[from + KEY];
  toTags[2 * j] = tags[2 * i];
  toTags[2 * j + 1] = tags[2 * i + 1];
}

/** How far beside a window a ray may pass and still be bent into it. Rounding leaves far narrower gaps between them. */
const GAP = 1e-6;

/**
 * The length of a path through the window at `windows[at]` to the point (x, y) of its face, or Infinity if the rays
 * pass the point by.
 */
export function distanceThrough(windows: Float64Array, at: number, x: number, y: number): number {
  const sourceX = windows[at + SOURCE_X];
  const depth = windows[at + SOURCE_DEPTH];
  const straight = depth > 0 ? sourceX + ((x - sourceX) * depth) / (y + depth) : sourceX;
  const entry = Math.max(windows[at + FROM], Math.min(windows[at + TO], straight));
  if (Math.abs(entry - straight) > GAP) return Infinity;
  const before = entry - sourceX;
  const after = x - entry;
  return windows[at + OFFSET] + Math.sqrt(before * before + depth * depth) + Math.sqrt(after * after + y * y);
}

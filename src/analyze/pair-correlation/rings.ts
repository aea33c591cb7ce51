import type { Neighbours } from '../../spatial/neighbours.js';
import type { Rows } from '../spacing/cells.js';

/** Cuts neighbourhoods down to the places within a number of Delaunay edges. */
export class Rings {
  private readonly stamps: Int32Array;
  private stamp = 0;
  private readonly queue: Int32Array;

  constructor(
    private readonly links: Rows<Int32Array>,
    private readonly count: number,
  ) {
    this.stamps = new Int32Array(links.starts.length);
    this.queue = new Int32Array(links.starts.length);
  }

  trim(i: number, found: Neighbours): void {
    const { stamps, queue } = this;
    const { starts, rows } = this.links;
    const stamp = (stamps[i] = ++this.stamp);
    queue[0] = i;
    for (let ring = 0, next = 0, length = 1; ring < this.count; ring++) {
      for (const end = length; next < end; next++) {
        for (let at = starts[queue[next]]; at < starts[queue[next] + 1]; at++) {
          if (stamps[rows[at]] !== stamp) queue[length++] = rows[at];
          stamps[rows[at]] = stamp;
        }
      }
    }
    for (let k = found.count - 1; k >= 0; k--) if (stamps[found.ids[k]] !== stamp) found.remove(k);
  }
}

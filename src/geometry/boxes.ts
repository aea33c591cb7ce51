// A box is six numbers: the least x, y and z, then the greatest.

/** The box around the points that are `used`: by default, all. Without a point, its low corner is at Infinity. */
export function boxAround(positions: Float64Array, used?: Uint8Array): Float64Array {
  const box = new Float64Array(6);
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let v = 0, at = axis; at < positions.length; v++, at += 3) {
      if (used && !used[v]) continue;
      if (positions[at] < low) low = positions[at];
      if (positions[at] > high) high = positions[at];
    }
    box[axis] = low;
    box[3 + axis] = high;
  }
  return box;
}

/** The lengths of a box along x, y and z. */
export const sidesOf = (box: Float64Array): number[] => [box[3] - box[0], box[4] - box[1], box[5] - box[2]];

import type { int } from '../../core/int.js';
import type { Tools } from './tools.js';

/** Walks free vertex `v` towards a point, in safe steps with flips in between, until it is `near` or can go no farther. */
export function pull({ mesh, editor, relaxer }: Tools, v: int, point: Float64Array, near: number): void {
  const { step } = relaxer;
  for (let steps = 0; steps < 40; steps++) {
    for (let k = 0; k < 3; k++) step[k] = point[k] - mesh.positions[3 * v + k];
    const left = step[0] ** 2 + step[1] ** 2 + step[2] ** 2;
    if (left <= near * near) break;
    relaxer.survey(v);
    if (relaxer.takeStep(v) < 1e-8 * left) break;
    editor.restoreAround(v, true);
  }
  mesh.wake(v);
}

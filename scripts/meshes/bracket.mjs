// A bent plate with a bearing boss and two countersunk holes, in millimetres, cut into the slivers that CAD exports.
// It is laid out flat, in s (along), y (across) and t (through, from the inside of the bend), and then bent.
import earcut from 'earcut';
import { range } from './vectors.mjs';

const THICKNESS = 6;
const HALF_WIDTH = 24;
const BEND_RADIUS = 6;
const BEND_STEPS = 8;
const BEND_LENGTH = (BEND_RADIUS * Math.PI) / 2;

function bend([s, y, t]) {
  const angle = Math.max(0, Math.min(BEND_LENGTH, s)) / BEND_RADIUS;
  const radius = BEND_RADIUS + t;
  return [
    Math.min(0, s) + radius * Math.sin(angle),
    BEND_RADIUS + THICKNESS + Math.max(0, s - BEND_LENGTH) - radius * Math.cos(angle),
    y,
  ];
}

const arc = ([s, y], radius, from, to, steps) =>
  range(steps + 1).map((i) => {
    const angle = ((from + ((to - from) * i) / steps) * Math.PI) / 180;
    return [s + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

const atDepth = (loop, t) => loop.map(([s, y]) => [s, y, t]);

/** The wall between two loops of as many points. */
const wall = (top, bottom) =>
  top.flatMap((point, i) => {
    const next = (i + 1) % top.length;
    return [
      [point, top[next], bottom[next]],
      [point, bottom[next], bottom[i]],
    ];
  });

/** The loops of a hole, clockwise, from its profile of radius and depth. */
const hole = (center, steps, profile) =>
  profile.map(([radius, t]) => atDepth(arc(center, radius, 360, 0, steps).slice(1), t));

/** Both sides of a flat piece, and the walls of its holes. */
function panel(outline, holes = []) {
  const side = (t, end) => {
    const loops = [atDepth(outline, t), ...holes.map((rings) => rings.at(end))];
    const starts = holes.map((_, i) => loops.slice(0, i + 1).flat().length);
    const points = loops.flat();
    const corners = earcut(points.flat(), starts, 3).map((i) => points[i]);
    return range(corners.length / 3).map((f) => corners.slice(3 * f, 3 * f + 3));
  };
  const walls = holes.flatMap((rings) => rings.slice(1).flatMap((loop, i) => wall(rings[i], loop)));
  return [...side(0, 0).map((face) => face.toReversed()), ...side(THICKNESS, -1), ...walls];
}

export function bracket() {
  const axle = [BEND_LENGTH + 26, 0];
  const stations = range(BEND_STEPS + 1).map((i) => (BEND_LENGTH * i) / BEND_STEPS);
  const [right, left] = [-HALF_WIDTH, HALF_WIDTH].map((y) => stations.map((s) => [s, y]));
  const foot = [...arc([-36, 16], 8, 90, 180, 8), ...arc([-36, -16], 8, 180, 270, 8)];
  const crown = arc(axle, HALF_WIDTH, -90, 90, 28);
  const screws = [
    [-27, 12],
    [-26, -12],
  ].map((center) =>
    hole(center, 24, [
      [6.5, 0],
      [3.5, 3],
      [3.5, THICKNESS],
    ]),
  );
  const bearing = hole(axle, 40, [
    [17, 0],
    [17, -7],
    [11.5, -7],
    [10, -5.5],
    [10, THICKNESS],
  ]);
  const outline = [...foot, ...right, ...crown, ...left.toReversed()];
  const corners = [
    ...panel([...foot, right[0], left[0]], screws),
    ...range(BEND_STEPS).flatMap((i) => panel([right[i], right[i + 1], left[i + 1], left[i]])),
    ...panel([right.at(-1), ...crown, left.at(-1)], [bearing]),
    ...wall(atDepth(outline, 0), atDepth(outline, THICKNESS)),
  ].flat();
  return { points: corners.map(bend), faces: range(corners.length / 3).map((f) => [3 * f, 3 * f + 1, 3 * f + 2]) };
}

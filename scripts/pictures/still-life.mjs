// A small ray tracer: three balls on a tiled floor.
export const WIDTH = 400;
export const HEIGHT = 300;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const along = (from, direction, distance) => from.map((value, axis) => value + distance * direction[axis]);
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const mix = (a, b, share) => a.map((value, k) => value + share * (b[k] - value));

const EYE = [0, 2.2, -7];
const LIGHT = unit([-0.7, 0.8, -0.5]);
const SKY = [1, 1, 1];
const BALLS = [
  { centre: [-0.2, 1.3, 0.8], radius: 1.3, colour: [0.95, 0.75, 0.45] },
  { centre: [1.6, 0.7, -1.1], radius: 0.7, colour: [0.25, 0.4, 0.7] },
  { centre: [-1.6, 0.5, -1.4], radius: 0.5, colour: [0.8, 0.25, 0.2] },
];

/** The nearest ball on a ray and its distance, which is Infinity if there is none. */
function hit(from, direction) {
  let nearest = { distance: Infinity };
  for (const ball of BALLS) {
    const offset = along(ball.centre, from, -1);
    const middle = dot(offset, direction);
    const distance = middle - Math.sqrt(middle ** 2 - dot(offset, offset) + ball.radius ** 2);
    if (distance > 1e-6 && distance < nearest.distance) nearest = { ball, distance };
  }
  return nearest;
}

function lit(place, normal, colour) {
  const direct = hit(place, LIGHT).ball ? 0 : Math.max(0, dot(normal, LIGHT));
  return colour.map((value) => Math.min(1, value * (0.3 + 0.95 * direct)));
}

/** Red, green and blue from 0 to 1, at a place in pixels. */
export function stillLife(x, y) {
  const direction = unit([(x - WIDTH / 2) / 480, (HEIGHT / 2 - y) / 480 - 0.2, 1]);
  const { ball, distance } = hit(EYE, direction);
  if (ball) {
    const place = along(EYE, direction, distance);
    const normal = unit(along(place, ball.centre, -1));
    const gloss = Math.max(0, dot(normal, unit(along(LIGHT, direction, -1)))) ** 60;
    return mix(lit(place, normal, ball.colour), SKY, gloss);
  }
  if (direction[1] >= 0) return SKY;
  const place = along(EYE, direction, -EYE[1] / direction[1]);
  const tile = (Math.floor(0.4 * place[0] + 0.3 * place[2]) + Math.floor(0.4 * place[2] - 0.3 * place[0])) & 1;
  const floor = lit(place, [0, 1, 0], tile ? [0.95, 0.95, 0.92] : [0.7, 0.72, 0.72]);
  return mix(floor, SKY, Math.min(1, Math.max(0, place[2] / 14)));
}

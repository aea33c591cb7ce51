import bessel from 'bessel';

/**
 * The mean of a plane wave over a sphere in `dim` dimensions, where x is the wavenumber times the radius:
 * Gamma(dim / 2) (2 / x)^v J_v(x), with v = dim / 2 - 1. Its mean over the ball is the same with `dim + 2`.
 */
export function radialWave(dim: number, x: number): number {
  if (x < Math.max(8, dim / 2)) {
    let sum = 1;
    for (let m = 1, term = 1; Math.abs(term) > 1e-17; m++) sum += term *= (-x * x) / (2 * m * (dim + 2 * m - 2));
    return sum;
  }
  // Upwards from the lowest two orders, which is stable while the order is below x.
  const odd = dim % 2 === 1;
  let lower = odd ? Math.cos(x) : bessel.besselj(x, 0);
  if (dim <= 2) return lower;
  let value = odd ? Math.sin(x) / x : (2 * bessel.besselj(x, 1)) / x;
  for (let d = odd ? 3 : 4; d < dim; d += 2) {
    const higher = (d * (d - 2) * (value - lower)) / (x * x);
    lower = value;
    value = higher;
  }
  return value;
}

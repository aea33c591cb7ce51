declare module 'bessel' {
  const bessel: {
    /** The Bessel function of the first kind, of a whole order. */
    besselj: (x: number, order: number) => number;
  };
  export default bessel;
}

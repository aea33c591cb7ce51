/** A whole number of 32 bits. Code that is compiled to WebAssembly tells it from a `number`, which has 64 and a fraction. */
export type int = number;

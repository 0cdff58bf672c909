// Caches a smooth, costly function on a grid, and interpolates it by Lagrange's cubic through the four nearest
// nodes.

const NODES_EACH_SIDE = 4096;

/**
 * Nodes lie at the multiples of `step`, and each is computed when first needed. They are fixed, so a value does
 * not depend on earlier calls. Beyond the grid, `f` itself is called.
 */
export function tabulate(f: (x: number) => number, step: number): (x: number) => number {
  const nodes = new Float64Array(2 * NODES_EACH_SIDE).fill(NaN);
  const node = (i: number): number =>
    Number.isNaN(nodes[i]) ? (nodes[i] = f((i - NODES_EACH_SIDE) * step)) : nodes[i];
  return (x) => {
    const position = x / step + NODES_EACH_SIDE;
    if (!(position >= 1 && position < 2 * NODES_EACH_SIDE - 2)) return f(x);
    const i = position | 0;
    const u = position - i;
    const outer = u * (u - 1) * ((u + 1) * node(i + 2) - (u - 2) * node(i - 1));
    const inner = (u + 1) * (u - 2) * ((u - 1) * node(i) - u * node(i + 1));
    return outer / 6 + inner / 2;
  };
}

/** By code unit, so that the order is the same in every locale. */
export const compareText = (left: string, right: string): number =>
  left < right ? -1 : Number(left > right);

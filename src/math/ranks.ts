/** 1 for the highest value. Ties share a rank, and the next skips as many: 1, 2, 2, 4. NaN has none. */
export function descendingRanks(values: number[]): (number | null)[] {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => b - a);
  const firstAt = new Map<number, number>();
  sorted.forEach((value, i) => firstAt.has(value) || firstAt.set(value, i + 1));
  return values.map((value) => firstAt.get(value) ?? null);
}

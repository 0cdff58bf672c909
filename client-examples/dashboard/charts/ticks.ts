/** Up to `most` + 1 multiples of 1, 2 or 5 times a power of ten, between `low` and `high`. */
export function roundTicks(low: number, high: number, most: number): number[] {
  const least = (high - low) / most;
  if (!(least > 0)) return [Number(low.toPrecision(2))];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => each >= least)!;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** Powers of ten, with 2 and 5 between them where the range is short. A shorter one still gets even steps. */
export function logTicks(values: number[], most: number): number[] {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  if (high / low < 8) return roundTicks(low, high, most);
  const powers = Array.from({ length: 20 }, (_, i) => 10 ** (i - 10));
  const steps = high / low > 500 ? [1] : [1, 2, 5];
  return powers.flatMap((power) => steps.map((step) => step * power)).filter((t) => t >= low && t <= high);
}

/** Fits a method to a series and projects it, with the method's defaults for whatever is left out. */
export function run(method, series, { horizon = 20, options, forecast } = {}) {
  const sample = { population: 'TEST:FEMALE', smoothed: null, ...series };
  const fit = method.fit(sample, { ...method.options, ...options });
  const { parameters, warnings } = method.estimateDynamics(fit, sample, {
    ...method.forecastOptions,
    ...forecast,
  });
  return {
    ...method.project(structuredClone(parameters), horizon),
    fit,
    warnings: [...fit.warnings, ...warnings],
  };
}

/** The standard deviation of a forecast's ln m. */
export const spreadOf = ({ bound, rates }, step, x) => Math.log(bound(1)[step][x] / rates[step][x]);

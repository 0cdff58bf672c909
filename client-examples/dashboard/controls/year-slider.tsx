import { type ReactNode, useEffect, useState } from 'react';
import { nearest } from '../charts/lines.js';
import { navigate, useAddress } from '../state/address.js';

const FRAME_MS = 150;
/** Browsers limit how often a page may change its address. */
const SETTLE_MS = 400;

/** The year shown, which follows the slider at once and enters the address when it rests. */
export function useSliderYear(
  name: string,
  years: number[],
  fallback: number,
): [number, (year: number) => void] {
  const inAddress = useAddress().number(name);
  const [moving, setMoving] = useState<number>();
  useEffect(() => {
    if (moving === undefined) return;
    const timer = setTimeout(() => {
      navigate({ [name]: String(moving) });
      setMoving(undefined);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [moving]);
  const wanted = moving ?? inAddress ?? fallback;
  return [nearest(years, (year) => Math.abs(year - wanted)) ?? wanted, setMoving];
}

interface Props {
  years: number[];
  year: number;
  lastObserved: number;
  onChange(year: number): void;
}

export function YearSlider({ years, year, lastObserved, onChange }: Props): ReactNode {
  const [isPlaying, setPlaying] = useState(false);
  const position = years.indexOf(year);
  const next = years[position + 1];
  useEffect(() => {
    if (!isPlaying) return;
    if (next === undefined) return setPlaying(false);
    const timer = setTimeout(() => onChange(next), FRAME_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, next]);
  if (years.length < 2) return null;

  function playOrPause() {
    if (!isPlaying && next === undefined) onChange(years[0]);
    setPlaying(!isPlaying);
  }
  const observedShare = Math.min(
    1,
    (years.findLastIndex((each) => each <= lastObserved) + 0.5) / (years.length - 1),
  );
  return (
    <div className="year-slider">
      <button onClick={playOrPause}>{isPlaying ? 'Pause' : 'Play'}</button>
      <span>{years[0]}</span>
      <div>
        <div className="track" aria-hidden="true">
          <span style={{ width: `${100 * observedShare}%` }}>Observed</span>
          {years.at(-1)! > lastObserved && <span className="forecast">Forecast</span>}
        </div>
        <input
          type="range"
          aria-label="Year shown"
          aria-valuetext={year > lastObserved ? `${year}, forecast` : String(year)}
          max={years.length - 1}
          value={position}
          onChange={(event) => {
            setPlaying(false);
            onChange(years[Number(event.target.value)]);
          }}
        />
      </div>
      <span>{years.at(-1)}</span>
    </div>
  );
}

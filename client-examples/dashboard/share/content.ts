// A chart or table tells the Figure around it what can be downloaded.
import { createContext, useContext, useLayoutEffect } from 'react';

export interface Content {
  csv(): string;
  /** Draws the chart afresh at this width, with `width` and `height` set. A table has none. */
  draw?(width: number): SVGElement;
}

export const ContentContext = createContext<(content: Content | undefined) => void>(() => {});

export function useDownloadable(content: Content): void {
  const offer = useContext(ContentContext);
  useLayoutEffect(() => {
    offer(content);
    return () => offer(undefined);
  });
}

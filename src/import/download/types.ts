import type { DownloadCache } from './cache.js';
import type { HttpOptions, OnProgress } from './http.js';

/** Which of a publisher's places to import. */
export interface Selection {
  /** As the user typed them. None means every country. */
  codes: string[];
  /** Adds every group of countries. */
  groups: boolean;
}

export interface DownloadOptions extends HttpOptions {
  /** The publisher's address, where it is not the usual one. */
  address?: string;
  cache: DownloadCache;
  /** Gives the callback for one stage of the work. */
  stage?: (label: string) => OnProgress;
}

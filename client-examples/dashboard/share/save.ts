const LONGEST_NAME = 100;

/** A title as a file's name: letters and digits, joined by hyphens. */
export const slugOf = (title: string): string =>
  (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['chart']).join('-').slice(0, LONGEST_NAME);

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** True on embed.html, which other sites frame to show one figure. */
export const IS_EMBED = document.documentElement.dataset.page === 'embed';

const embeddedFigure = new URLSearchParams(location.search).get('figure');

/** Whether the page shows any of the figures with these names. The dashboard shows all. */
export const shows = (...names: string[]): boolean => !IS_EMBED || names.includes(embeddedFigure ?? '');

// Any site may frame the embed page, and a frame shares the storage of its tab, so that page never opens it.
const storage = document.documentElement.dataset.page === 'embed' ? undefined : sessionStorage;

/** Tokens last as long as the tab, and never enter the address. */
export const tokens = {
  get: (kind: 'read' | 'admin'): string => storage?.getItem(`graunt:${kind}`) ?? '',
  set: (kind: 'read' | 'admin', token: string): void => storage?.setItem(`graunt:${kind}`, token.trim()),
};

// A header cannot hold other characters, and no token does.
export const authorization = (token: string): Record<string, string> =>
  /^[ -~]+$/.test(token) ? { authorization: `Bearer ${token}` } : {};

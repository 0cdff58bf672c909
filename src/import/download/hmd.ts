// The Human Mortality Database: logs in, and fetches each country's deaths and exposures.
import { fetch, type Response } from 'undici';
import { InputError } from '../../common/input-error.js';
import { checkedCode } from '../countries.js';
import type { InputFile } from '../types.js';
import { proxyDispatcher } from './http.js';

export interface HmdAccount {
  /** The site, without a path. */
  origin: string;
  user: string;
  password: string;
}

const HMD_ORIGIN = 'https://www.mortality.org';
const LOGIN_PATH = '/Account/Login';
const TOKEN_FIELD = '__RequestVerificationToken';
const FILE_NAMES = ['Deaths_1x1.txt', 'Exposures_1x1.txt'];
const MAX_REDIRECTS = 5;
const TIMEOUT_MS = 120_000;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;

/** From the environment only: a flag would leave the password in the shell's history. */
export function hmdAccount({ HMD_USER, HMD_PASSWORD, HMD_URL }: NodeJS.ProcessEnv): HmdAccount {
  if (!HMD_USER || !HMD_PASSWORD) {
    throw new InputError(
      'The HMD needs a login. Set HMD_USER (your e-mail address) and HMD_PASSWORD to those of your account at www.mortality.org.',
    );
  }
  const address = HMD_URL || HMD_ORIGIN;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const protectsPassword =
    url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.test(url.hostname));
  if (!url || !protectsPassword || url.href !== `${url.origin}/`) {
    throw new InputError(`HMD_URL is not valid. Give an https address with no path, such as ${HMD_ORIGIN}.`);
  }
  return { origin: url.origin, user: HMD_USER, password: HMD_PASSWORD };
}

const isHtml = (body: Buffer): boolean => /^\s*</.test(body.toString('utf8', 0, 2000));

function formToken(page: string): string | undefined {
  const input = page.match(/<input\b[^<>]*>/gi)?.find((tag) => tag.includes(TOKEN_FIELD));
  return input && /\bvalue=["']([^"']+)/.exec(input)?.[1];
}

/** Keeps cookies across redirects, which fetch does not, and sends nothing to any other site. */
class Session {
  private readonly cookies = new Map<string, string>();
  private readonly dispatcher = proxyDispatcher();

  constructor(private readonly origin: string) {}

  private async send(url: URL, form?: URLSearchParams): Promise<{ response: Response; body: Buffer }> {
    try {
      const response = await fetch(url, {
        method: form ? 'POST' : 'GET',
        body: form,
        headers: { cookie: [...this.cookies.values()].join('; ') },
        dispatcher: this.dispatcher,
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return { response, body: Buffer.from(await response.arrayBuffer()) };
    } catch {
      throw new InputError(
        `The download of ${url.origin}${url.pathname} failed or was cut off. Check your connection and try again.`,
      );
    }
  }

  async open(path: string, form?: URLSearchParams): Promise<{ status: number; body: Buffer }> {
    let url = new URL(path, this.origin);
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const { response, body } = await this.send(url, hop === 0 ? form : undefined);
      for (const cookie of response.headers.getSetCookie())
        this.cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
      const location = response.headers.get('location');
      if (response.status < 300 || response.status >= 400 || location === null)
        return { status: response.status, body };
      if (!URL.canParse(location, url.href) || (url = new URL(location, url)).origin !== this.origin) break;
    }
    throw new InputError(
      `${this.origin}${path} leads to another site, or in a circle. Download the files by hand and import them.`,
    );
  }
}

async function logIn({ origin, user, password }: HmdAccount): Promise<Session> {
  const session = new Session(origin);
  const page = await session.open(LOGIN_PATH);
  const token = formToken(page.body.toString());
  if (token === undefined) {
    throw new InputError(
      `${origin}${LOGIN_PATH} (status ${page.status}) has no login form that Graunt knows. Download the files by hand and import them.`,
    );
  }
  // The answer does not tell whether the login worked. The first download does.
  await session.open(
    LOGIN_PATH,
    new URLSearchParams({ Email: user, Password: password, [TOKEN_FIELD]: token }),
  );
  return session;
}

async function downloadFile(session: Session, code: string, name: string): Promise<InputFile> {
  const { status, body } = await session.open(`/File/GetDocument/hmd.v6/${code}/STATS/${name}`);
  if (status === 401 || (status === 200 && isHtml(body) && /name=["']?Password/i.test(body.toString()))) {
    throw new InputError(
      'The HMD did not accept the login. Check HMD_USER (your e-mail address) and HMD_PASSWORD.',
    );
  }
  if (status === 200 && !isHtml(body)) return { name: `${code}.${name}`, bytes: body };
  const advice = status >= 500 ? 'Try again later.' : 'Check the code, which is like USA, FRATNP or GBR_NP.';
  throw new InputError(`The HMD sent no ${name} for ${code} (status ${status}). ${advice}`);
}

/** The deaths and exposures of some of the HMD's countries. */
export async function downloadHmd(
  codes: string[],
  account: HmdAccount,
  onProgress: (done: number, total: number) => void,
): Promise<InputFile[]> {
  const wanted = [...new Set(codes.map(checkedCode))].flatMap((code) =>
    FILE_NAMES.map((name) => ({ code, name })),
  );
  const session = await logIn(account);
  const files: InputFile[] = [];
  for (const { code, name } of wanted)
    onProgress(files.push(await downloadFile(session, code, name)), wanted.length);
  return files;
}

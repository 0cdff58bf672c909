import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { downloadHmd, hmdAccount } from '../../src/import/download/hmd.js';
import { ACCOUNT, startHmdSite } from './hmd-site.js';
import { FEMALE_RATES, read, refusalOf } from './support.js';

let site, otherSite;
beforeAll(async () => {
  otherSite = await startHmdSite();
  site = await startHmdSite({ NOR: `${otherSite.origin}/` });
});
afterAll(() => Promise.all([site.stop(), otherSite.stop()]));

const download = (codes, changes = {}, onProgress = () => {}) =>
  downloadHmd(codes, { origin: site.origin, ...ACCOUNT, ...changes }, onProgress);

describe('downloading from the HMD', () => {
  it("logs in with the form's token and cookies, and fetches deaths and exposures", async () => {
    const progress = [];
    const files = await download(['swe', 'SWE'], {}, (done, total) => progress.push(`${done}/${total}`));
    expect((await read(files))['SWE:FEMALE'].rates).toEqual(FEMALE_RATES);
    expect(progress).toEqual(['1/2', '2/2']);
  });

  it('takes the login page for a failed login, and does not repeat the password', async () => {
    const message = await refusalOf(download(['SWE'], { password: 'wrong-secret' }));
    expect(message).toMatch(/HMD_PASSWORD/);
    expect(message).not.toContain('wrong-secret');
  });

  it('names a code that the site does not have, or that is no code', async () => {
    expect(await refusalOf(download(['SWE', 'XYZ']))).toMatch(/XYZ \(status 404\)/);
    expect(await refusalOf(download(['../SWE']))).toMatch(/not valid/);
  });

  it('does not carry its cookies to another site', async () => {
    expect(await refusalOf(download(['NOR']))).toMatch(/another site/);
    expect(otherSite.requests).toEqual([]);
  });
});

it('HMD_URL may not send the password in the clear, nor hold a path', () => {
  const originOf = (HMD_URL) => hmdAccount({ HMD_USER: 'u', HMD_PASSWORD: 'p', HMD_URL }).origin;
  expect(originOf(`${site.origin}/`)).toBe(site.origin);
  for (const url of ['http://mirror.invalid', 'https://mirror.invalid/hmd', 'mirror']) {
    expect(() => originOf(url)).toThrow(/HMD_URL/);
  }
});

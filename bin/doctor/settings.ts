import { readSettings, type Settings, settingErrors, VARIABLES } from '../settings.js';
import { type Finding, isLoopback, ok, problem, type Verdict, warning } from './finding.js';

const MIN_TOKEN_LENGTH = 16;

function riskyChoices({ adminToken, readToken, host, allowedHosts, trustedProxies }: Settings): string[] {
  const risks: [boolean, string][] = [
    [
      adminToken !== undefined && adminToken.length < MIN_TOKEN_LENGTH,
      `GRAUNT_ADMIN_TOKEN is short enough to guess. Give it ${MIN_TOKEN_LENGTH} random characters or more.`,
    ],
    [
      readToken !== undefined && readToken === adminToken,
      'GRAUNT_READ_TOKEN is the admin token, so every reader can change the data. Give each its own.',
    ],
    [
      isLoopback(host) && allowedHosts.length > 0 && trustedProxies === 0,
      "GRAUNT_ALLOWED_HOSTS suggests a proxy, but GRAUNT_TRUSTED_PROXIES is 0, so all its visitors share one client's limits. Set it to the number of proxies.",
    ],
    [
      isLoopback(host) && allowedHosts.length === 0 && trustedProxies > 0,
      'GRAUNT_TRUSTED_PROXIES is set, but a server on loopback refuses a public host name. List yours in GRAUNT_ALLOWED_HOSTS.',
    ],
  ];
  return risks.filter(([applies]) => applies).map(([, text]) => text);
}

/** `settings` is null where some are not valid. */
export function settingsFindings(
  options: Record<string, unknown>,
  env: NodeJS.ProcessEnv,
): { settings: Settings | null; findings: Finding[] } {
  const errors = settingErrors(options);
  const settings = errors.length === 0 ? readSettings(options) : null;
  const unknown = Object.keys(env).filter((name) => name.startsWith('GRAUNT_') && !VARIABLES.includes(name));
  const verdicts: Verdict[] = [
    ...errors.map(problem),
    ...unknown.map((name) => warning(`${name} is not a setting, and is ignored. Check its spelling.`)),
    ...(settings ? riskyChoices(settings).map(warning) : []),
  ];
  if (verdicts.length === 0) verdicts.push(ok('All are valid.'));
  return { settings, findings: verdicts.map((verdict) => ({ topic: 'settings', ...verdict })) };
}

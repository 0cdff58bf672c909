import { LRUCache } from 'lru-cache';
import type { Engine } from '../engine/engine.js';
import { limitError } from '../engine/limits.js';
import { RunQuota } from '../engine/runs/quota.js';
import { RequestError } from './errors.js';
import { bearerToken, tokenMatcher } from './tokens.js';

export interface Client {
  address: string;
  isAdmin: boolean;
  mayRead: boolean;
}

/** What a client may have open at once, and the limit for each. */
const RESOURCE_LIMITS = {
  request: 'requests',
  subscription: 'subscriptions',
  socket: 'subscriptions',
} as const;
export type Resource = keyof typeof RESOURCE_LIMITS;

const MAX_TRACKED_CLIENTS = 10_000;

export function requireReader({ mayRead }: Client): void {
  if (mayRead) return;
  throw new RequestError(
    401,
    'UNAUTHENTICATED',
    'This server needs a token. Send "Authorization: Bearer <token>".',
  );
}

/** Identifies clients, and counts what each has open in this process. The admin has no limits. */
export class Clients {
  /** Totals over all clients, for the metrics. */
  readonly inUse: Record<Resource, number> = { request: 0, subscription: 0, socket: 0 };
  private readonly counts = new Map<string, number>();
  private readonly runQuotas = new LRUCache<string, RunQuota>({ max: MAX_TRACKED_CLIENTS });
  private readonly isAdminToken: (offered: string) => boolean;
  private readonly isReadToken: ((offered: string) => boolean) | null;

  constructor(
    private readonly engine: Engine,
    { adminToken, readToken }: { adminToken: string; readToken?: string },
  ) {
    this.isAdminToken = tokenMatcher(adminToken);
    this.isReadToken = readToken === undefined ? null : tokenMatcher(readToken);
  }

  identify(address: string, authorization: unknown): Client {
    const token = bearerToken(authorization);
    const isAdmin = token !== undefined && this.isAdminToken(token);
    const mayRead = isAdmin || !this.isReadToken || (token !== undefined && this.isReadToken(token));
    return { address, isAdmin, mayRead };
  }

  /** Throws if the client is at its limit. Otherwise returns the function that releases the resource. */
  acquire({ address, isAdmin }: Client, resource: Resource): () => void {
    const { limits } = this.engine;
    const key = `${resource} ${isAdmin ? 'admin' : address}`;
    const wanted = (this.counts.get(key) ?? 0) + 1;
    if (!isAdmin && wanted > limits[RESOURCE_LIMITS[resource]]) {
      const { code, message } = limitError(limits, RESOURCE_LIMITS[resource], wanted);
      throw new RequestError(429, code, message);
    }
    this.counts.set(key, wanted);
    this.inUse[resource]++;
    return () => {
      const left = (this.counts.get(key) ?? 1) - 1;
      if (left > 0) this.counts.set(key, left);
      else this.counts.delete(key);
      this.inUse[resource]--;
    };
  }

  runQuotaOf({ address, isAdmin }: Client): RunQuota | null {
    if (isAdmin) return null;
    const runQuota =
      this.runQuotas.get(address) ?? new RunQuota(this.engine.database.pool, this.engine.limits);
    this.runQuotas.set(address, runQuota);
    return runQuota;
  }
}

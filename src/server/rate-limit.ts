// Each client's budget of cost for a minute, counted in this process.
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { LIMITS, type Limits } from '../engine/limits.js';
import type { Client } from './clients.js';
import { RequestError } from './errors.js';

const WINDOW_SECONDS = 60;

export class RateLimit {
  private readonly spent: RateLimiterMemory;

  constructor(private readonly limits: Limits) {
    this.spent = new RateLimiterMemory({ points: limits.costPerMinute, duration: WINDOW_SECONDS });
  }

  /**
   * Throws if the client's budget is used up. The last query of a minute may overdraw it, so that a query that costs
   * more than the whole budget is not refused for ever.
   */
  async check({ address, isAdmin }: Client): Promise<void> {
    const state = isAdmin ? null : await this.spent.get(address);
    if (!state || state.remainingPoints > 0 || state.msBeforeNext <= 0) return;
    const seconds = Math.ceil(state.msBeforeNext / 1000);
    const { counts, variable } = LIMITS.costPerMinute;
    throw new RequestError(
      429,
      'LIMIT_EXCEEDED',
      `This server allows ${this.limits.costPerMinute} ${counts}, and they are used up. Try again in ${seconds} s, or have ${variable} raised.`,
      seconds,
    );
  }

  charge({ address, isAdmin }: Client, points: number): void {
    if (!isAdmin && points > 0) void this.spent.penalty(address, Math.ceil(points));
  }
}

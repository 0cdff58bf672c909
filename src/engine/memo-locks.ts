import { setTimeout as sleep } from 'node:timers/promises';
import type { Session } from '../store/session.js';

/** Postgres has room for some thousands of locks in all. Past this many, another server may repeat our work. */
const MAX_LOCKS = 500;

/** The keys that a batch may compute. Others who need them wait until it is released. */
export interface Claim {
  keys: Set<string>;
  release(): Promise<void>;
}

/** Advisory locks on memo keys, so that a result is computed once however many processes ask for it. */
export class MemoLocks {
  private count = 0;
  /** A process never waits for its own lock in Postgres, so it keeps track of its claims itself. */
  private readonly claimed = new Set<string>();

  constructor(private readonly session: Session) {}

  /** Waits until no batch and no other process computes this, and returns the unlock function. */
  async lock(key: string): Promise<() => Promise<void>> {
    if (this.count >= MAX_LOCKS) return async () => {};
    this.count++;
    try {
      let wait = 5;
      while (this.claimed.has(key) || !(await this.session.tryLock(key))) {
        await sleep(wait);
        wait = Math.min(2 * wait, 100);
      }
    } catch {
      // The lock only saves work, so it is no reason to fail while its connection is being replaced.
      this.count--;
      return async () => {};
    }
    return () => this.session.unlock(key).finally(() => this.count--);
  }

  /** Locks those of `wanted` that are free. It waits for none, so it cannot deadlock. */
  async claim(wanted: string[]): Promise<Claim> {
    const keys = new Set(wanted.filter((key) => !this.claimed.has(key)));
    for (const key of keys) this.claimed.add(key);
    await Promise.all(
      [...keys].map(async (key) => {
        if (await this.session.tryLock(key).catch(() => false)) return;
        keys.delete(key);
        this.claimed.delete(key);
      }),
    );
    const release = async (): Promise<void> => {
      await Promise.all([...keys].map((key) => this.session.unlock(key)));
      for (const key of keys) this.claimed.delete(key);
    };
    return { keys, release };
  }
}

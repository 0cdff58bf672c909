// Lets a thread read the memo through its process's main thread, which alone talks to Postgres.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel } from 'node:worker_threads';
import DataLoader from 'dataloader';

type Found = (Uint8Array | undefined)[];

/** For the main thread. `work` gets the name that its thread gives to `withMemoReader`. */
export async function withMemoChannel<Result>(
  read: (keys: string[]) => Promise<Found>,
  work: (name: string) => Promise<Result>,
): Promise<Result> {
  const name = randomUUID();
  const channel = new BroadcastChannel(name);
  let isOpen = true;
  channel.onmessage = async (event) => {
    const { id, keys } = (event as { data: { id: number; keys: string[] } }).data;
    // What cannot be read is computed.
    const found = await read(keys).catch(() => keys.map(() => undefined));
    if (isOpen) channel.postMessage({ id, found });
  };
  try {
    return await work(name);
  } finally {
    isOpen = false;
    channel.close();
  }
}

/** For the computing thread. Keys that are asked for together are read together. */
export async function withMemoReader<Result>(
  name: string,
  work: (read: (key: string) => Promise<Uint8Array | undefined>) => Promise<Result>,
): Promise<Result> {
  const channel = new BroadcastChannel(name);
  const waiting: ((found: Found) => void)[] = [];
  channel.onmessage = (event) => {
    const { id, found } = (event as { data: { id: number; found: Found } }).data;
    waiting[id](found);
  };
  const loader = new DataLoader<string, Uint8Array | undefined>(
    (keys) => new Promise((resolve) => channel.postMessage({ id: waiting.push(resolve) - 1, keys })),
    { cache: false },
  );
  try {
    return await work((key) => loader.load(key));
  } finally {
    channel.close();
  }
}

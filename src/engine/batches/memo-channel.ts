// Lets a thread read the memo through its process's main thread, which alone talks to Postgres.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel } from 'node:worker_threads';
import DataLoader from 'dataloader';

type Found = (Uint8Array | undefined)[];

/** For the main thread. `work` gets the name that its threads give to `memoReader`. */
export async function withMemoChannel<Result>(
  read: (keys: string[]) => Promise<Found>,
  work: (name: string) => Promise<Result>,
): Promise<Result> {
  const name = randomUUID();
  const channel = new BroadcastChannel(name);
  channel.onmessage = async (event) => {
    const { keys, replyTo } = (event as { data: { keys: string[]; replyTo: string } }).data;
    // What cannot be read is computed.
    const found = await read(keys).catch(() => keys.map(() => undefined));
    const reply = new BroadcastChannel(replyTo);
    reply.postMessage(found);
    reply.close();
  };
  try {
    return await work(name);
  } finally {
    channel.close();
  }
}

/** For the computing thread. Keys that are asked for together are read together. */
export function memoReader(name: string): (key: string) => Promise<Uint8Array | undefined> {
  const loader = new DataLoader((keys: readonly string[]) => ask(name, keys), { cache: false });
  return (key) => loader.load(key);
}

function ask(name: string, keys: readonly string[]): Promise<Found> {
  const replyTo = randomUUID();
  const [request, reply] = [new BroadcastChannel(name), new BroadcastChannel(replyTo)];
  request.postMessage({ keys, replyTo });
  request.close();
  return new Promise((resolve) => {
    reply.onmessage = (event) => {
      reply.close();
      resolve((event as { data: Found }).data);
    };
  });
}

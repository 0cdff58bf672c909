// An id is its recipe as deflated JSON, so making one stores nothing, and it opens on any server that has its data.
//
//   version 1:  f1-  base64url(contents)               no longer made, and always opened
//   version 2:  f2-  base64url(checksum, contents)
import { createHash } from 'node:crypto';
import { inflateRawSync } from 'node:zlib';
import { deflateSync } from 'fflate';

export type IdKind = 'series' | 'model' | 'forecast';

const CHECKSUM_BYTES = 6;
const LONGEST_CONTENTS = 2 ** 17;

function sealed(kind: IdKind, deflated: Uint8Array): string {
  const checksum = createHash('sha256').update(kind).update(deflated).digest().subarray(0, CHECKSUM_BYTES);
  return `${kind[0]}2-${Buffer.concat([checksum, deflated]).toString('base64url')}`;
}

// fflate's output, unlike zlib's, is the same under every Node.
export const packId = (kind: IdKind, contents: object): string =>
  sealed(kind, deflateSync(Buffer.from(JSON.stringify(contents)), { mem: 4 }));

/** Null for an id of another kind, or a damaged one. */
export function unpackId(kind: IdKind, id: string): unknown {
  const bytes = Buffer.from(id.slice(3), 'base64url');
  const isVersion1 = id.startsWith(`${kind[0]}1-`);
  const deflated = isVersion1 ? bytes : bytes.subarray(CHECKSUM_BYTES);
  if (!isVersion1 && sealed(kind, deflated) !== id) return null;
  try {
    return JSON.parse(inflateRawSync(deflated, { maxOutputLength: LONGEST_CONTENTS }).toString());
  } catch {
    return null;
  }
}

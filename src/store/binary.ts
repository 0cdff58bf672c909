// The stored form of results: V8's own, which keeps typed arrays as bytes.
import { Deserializer, Serializer } from 'node:v8';

export function pack(value: unknown): Buffer {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

export function unpack<Value>(bytes: Uint8Array): Value {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue() as Value;
}

/** An older Node cannot read a newer form, so every key of a stored result includes this. */
export const BINARY_VERSION: number = pack(null)[1];

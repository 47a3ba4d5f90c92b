// The two kinds of protobuf field that a status needs. A message is its fields, one after another.

const VARINT = 0;
const LENGTH_DELIMITED = 2;

/** For an integer from 0 to 2³² − 1. */
export function integerField(id: number, value: number): Buffer {
  return Buffer.from([...varint((id << 3) | VARINT), ...varint(value)]);
}

/** For a string, bytes or a message. A lone surrogate becomes U+FFFD, since other languages refuse bad UTF-8. */
export function bytesField(id: number, ...parts: readonly (string | Buffer)[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([...varint((id << 3) | LENGTH_DELIMITED), ...varint(content.length)]), content]);
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

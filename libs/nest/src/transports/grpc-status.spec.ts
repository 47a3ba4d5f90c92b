import { expect, it } from '@jest/globals';
import protobuf from 'protobufjs';
import { toGrpcStatus } from './grpc-status.js';

const model = protobuf.loadSync('test/transports/support/google-rpc.proto');
const decode = (type: string, bytes): any => model.lookupType(type).decode(bytes);

function encode(...changes: object[]) {
  const errors = changes.map((change) => ({ path: 'id', code: 'Min', message: 'too low', params: {}, ...change }));
  const { message, bytes } = toGrpcStatus({ errors });
  const { fieldViolations } = decode('BadRequest', decode('Status', bytes).details[0].value);
  return { message, size: bytes.toString('base64').length, fieldViolations };
}

it.each([
  ['NotBlank', 'NOT_BLANK'],
  ['URLIsSafe', 'URL_IS_SAFE'],
  ['Ipv4Address', 'IPV4_ADDRESS'],
  ['user.name-taken', 'USER_NAME_TAKEN'],
  ['茶', ''],
  ['Ab'.repeat(50), 'AB_'.repeat(20) + 'AB'],
])('turns the code %s into the reason %s', (code, reason) => {
  expect(encode({ code }).fieldViolations[0].reason).toBe(reason);
});

it('shortens huge texts, and always sends the first violation', () => {
  const huge = { path: '茶'.repeat(100_000), message: '茶'.repeat(100_000) };
  const { message, size, fieldViolations } = encode(huge, huge);
  expect(message).toBe('Validation failed (truncated)');
  expect(size).toBeLessThan(6000);
  expect(fieldViolations.map(({ field }) => field)).toEqual([`${'茶'.repeat(512)}…`]);
});

it('writes valid UTF-8 for a lone surrogate, which other languages would refuse', () => {
  expect(encode({ message: 'a\ud800b' }).fieldViolations[0].description).toBe('a\ufffdb');
});

import type { Writer } from 'protobufjs/minimal.js';
import { shorten } from '../../../core/src/internal.js';
import { VALIDATION_FAILED } from '../fault-bodies/fault-bodies.js';
import type { FaultError, FaultErrors } from '../fault-bodies/fault-errors.js';
import { wellFormed } from '../fault-bodies/json-pointer.js';

export const INVALID_ARGUMENT = 3;

// Clients refuse trailers above 8 KB by default. Base64 adds a third, and the other trailers need room too.
const MAX_BYTES = 4096;
// Two texts of three-byte characters still fit, so the first violation is always sent.
const MAX_TEXT_LENGTH = 512;
const MAX_REASON_LENGTH = 63;

/** A `google.rpc.Status` that holds one `google.rpc.BadRequest`, and the message that the call must end with. */
export async function toGrpcStatus({ errors, truncated }: FaultErrors): Promise<{ message: string; bytes: Buffer }> {
  const { default: protobuf } = await import('protobufjs/minimal.js');
  const badRequest = protobuf.Writer.create();
  let listed = 0;
  let size = 0;
  for (const error of errors) {
    const violation = fieldViolation(protobuf.Writer.create(), error);
    size += violation.length + 3;
    if (size > MAX_BYTES) break;
    field(badRequest, 1).bytes(violation);
    listed++;
  }
  const message = truncated || listed < errors.length ? `${VALIDATION_FAILED} (truncated)` : VALIDATION_FAILED;

  const any = protobuf.Writer.create();
  field(any, 1).string('type.googleapis.com/google.rpc.BadRequest');
  field(any, 2).bytes(badRequest.finish());
  const status = protobuf.Writer.create();
  field(status, 1, VARINT).int32(INVALID_ARGUMENT);
  field(status, 2).string(message);
  field(status, 3).bytes(any.finish());
  return { message, bytes: Buffer.from(status.finish()) };
}

function fieldViolation(writer: Writer, { path, message, code }: FaultError): Uint8Array {
  field(writer, 1).string(fit(path));
  field(writer, 2).string(fit(message));
  field(writer, 3).string(toReason(code));
  return writer.finish();
}

const VARINT = 0;
const LENGTH_DELIMITED = 2;

function field(writer: Writer, id: number, wireType = LENGTH_DELIMITED): Writer {
  return writer.uint32((id << 3) | wireType);
}

function fit(text: string): string {
  return wellFormed(shorten(text, MAX_TEXT_LENGTH));
}

/** `NotBlank` becomes `NOT_BLANK`, the form that Google's error model asks of a reason. */
function toReason(code: string): string {
  const words = code.slice(0, MAX_REASON_LENGTH).match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
  return words.join('_').toUpperCase().slice(0, MAX_REASON_LENGTH).replace(/_$/, '');
}

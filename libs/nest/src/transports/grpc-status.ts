import { shorten } from '../../../core/src/internal.js';
import { VALIDATION_FAILED } from '../fault-bodies/fault-bodies.js';
import type { FaultError, FaultErrors } from '../fault-bodies/fault-errors.js';
import { bytesField, integerField } from './protobuf.js';

const INVALID_ARGUMENT = 3;
/** UNAUTHENTICATED, PERMISSION_DENIED, NOT_FOUND and ALREADY_EXISTS. */
const codesByStatus: Readonly<Record<number, number>> = { 401: 16, 403: 7, 404: 5, 409: 6 };

// Clients refuse trailers above 8 KB by default. Base64 adds a third, and the other trailers need room too.
const MAX_BYTES = 4096;
// Two texts of three-byte characters still fit, so the first violation is always sent.
const MAX_TEXT_LENGTH = 512;
const MAX_REASON_LENGTH = 63;

/** A `google.rpc.Status` that holds one `google.rpc.BadRequest`, and the code and message that the call must end with. */
export function toGrpcStatus(
  { errors, truncated }: FaultErrors,
  ownStatus = 400,
): { code: number; message: string; bytes: Buffer } {
  const code = codesByStatus[ownStatus] ?? INVALID_ARGUMENT;
  const violations: Buffer[] = [];
  let size = 0;
  for (const error of errors) {
    const violation = bytesField(1, ...fieldViolation(error));
    size += violation.length;
    if (size > MAX_BYTES) break;
    violations.push(violation);
  }
  const message =
    truncated || violations.length < errors.length ? `${VALIDATION_FAILED} (truncated)` : VALIDATION_FAILED;
  const any = [bytesField(1, 'type.googleapis.com/google.rpc.BadRequest'), bytesField(2, ...violations)];
  return {
    code,
    message,
    bytes: Buffer.concat([integerField(1, code), bytesField(2, message), bytesField(3, ...any)]),
  };
}

function fieldViolation({ path, message, code }: FaultError): Buffer[] {
  return [
    bytesField(1, shorten(path, MAX_TEXT_LENGTH)),
    bytesField(2, shorten(message, MAX_TEXT_LENGTH)),
    bytesField(3, toReason(code)),
  ];
}

/** `NotBlank` becomes `NOT_BLANK`, the form that Google's error model asks of a reason. */
function toReason(code: string): string {
  const words = code.slice(0, MAX_REASON_LENGTH).match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
  return words.join('_').toUpperCase().slice(0, MAX_REASON_LENGTH).replace(/_$/, '');
}

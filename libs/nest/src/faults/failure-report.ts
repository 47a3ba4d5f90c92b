import type { Violation } from '../../../core/src/index.js';
import { VALIDATION_FAILED } from '../fault-bodies/fault-bodies.js';
import type { ArgumentOrigin } from '../handlers/handler.js';

/** What failed, apart from the exception that carries it. */
export interface FailureReport {
  readonly violations: readonly Violation[];
  readonly truncated: boolean;
  readonly kind: 'parameters' | 'return' | 'object';
  readonly className: string | undefined;
  readonly methodName: string | undefined;
  /** Set only when a transport called a handler and its own arguments failed. */
  readonly origins: readonly ArgumentOrigin[] | undefined;
  /** The violations are reported, and the call goes on. */
  readonly reportOnly?: boolean;
}

const LISTED_VIOLATIONS = 20;
// Control characters, line separators and bidirectional overrides could forge or disguise a log line.
const UNSAFE_IN_LOGS = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

export function isServerFault({ kind, origins }: FailureReport, serviceViolations?: 'client' | 'server'): boolean {
  return kind === 'return' || (kind === 'parameters' && origins === undefined && serviceViolations === 'server');
}

/** One line, such as `rename.user.name: must not be null, rename.id: must be greater than 0`. */
export function summarize({ violations, methodName, truncated }: FailureReport): string {
  const parts = violations.slice(0, LISTED_VIOLATIONS).map(({ path, message }) => {
    const place = methodName && path ? `${methodName}.${path}` : methodName || path;
    return place ? `${place}: ${message}` : message;
  });
  const unlisted = violations.length - parts.length;
  if (truncated) parts.push(`and at least ${unlisted + 1} more`);
  else if (unlisted > 0) parts.push(`and ${unlisted} more`);
  return asLogLine(parts.join(', ')) || VALIDATION_FAILED;
}

export function asLogLine(text: string): string {
  return text.replace(UNSAFE_IN_LOGS, escapeCharacter);
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

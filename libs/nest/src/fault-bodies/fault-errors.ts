import type { PathSegment, Violation } from '../../../core/src/index.js';
import { detailsOf } from '../../../core/src/internal.js';
import type { ArgumentOrigin } from '../handlers/handler.js';
import type { FailureReport } from '../faults/failure-report.js';
import { toJsonPointer } from './json-pointer.js';
import { toJsonSafe } from './json-safe.js';

/**
 * One violation as a client sees it.
 * @example `const error: FaultError = { path: 'qty', code: 'Min', message: 'must be …', params: { value: 1 } };`
 */
export interface FaultError {
  /**
   * The path to the value. For a handler's own arguments it has the keys that the client sent. Otherwise it starts with
   * the parameter's name.
   */
  readonly path: string;
  /** The part of the request that held the value. Only for the arguments of an HTTP handler. */
  readonly in?: 'path' | 'query' | 'header' | 'body';
  /** An RFC 6901 pointer in URI fragment form. Only for a handler's own arguments. */
  readonly pointer?: string;
  /** The violation's code, such as `Min`. */
  readonly code: string;
  /** The message, in the client's language where there is one. */
  readonly message: string;
  /** The attributes of a built-in, or the `publicParams` of a custom constraint. */
  readonly params: Readonly<Record<string, unknown>>;
  /** The value that failed. Only under `exposeValues`. */
  readonly rejectedValue?: unknown;
}

export interface FaultErrors {
  readonly errors: readonly FaultError[];
  readonly truncated?: true;
}

// Long paths could make even a capped list outgrow a broker's message limit, which is 1 MB on NATS.
const MAX_BYTES = 256 * 1024;

export function toFaultErrors({ violations, origins, truncated }: FailureReport, exposeValues = false): FaultErrors {
  const errors: FaultError[] = [];
  let bytes = 0;
  for (const violation of violations) {
    const error = toFaultError(violation, origins, exposeValues);
    bytes += Buffer.byteLength(JSON.stringify(error)) + 1;
    if (bytes > MAX_BYTES) return { errors, truncated: true };
    errors.push(error);
  }
  return truncated ? { errors, truncated } : { errors };
}

function toFaultError(violation: Violation, origins: FailureReport['origins'], exposeValues: boolean): FaultError {
  const details = detailsOf(violation);
  const origin = origins?.find(({ index }) => index === details?.parameterIndex);
  return {
    ...(origin ? locate(violation, origin) : { path: violation.path }),
    code: violation.code,
    message: violation.message,
    params: toJsonSafe(details?.publicParams ?? {}) as FaultError['params'],
    ...(exposeValues && details?.shownValue !== undefined && { rejectedValue: details.shownValue }),
  };
}

/** Swaps the parameter's name, which means nothing to the client, for the key that it sent. */
function locate({ path, segments }: Violation, origin: ArgumentOrigin): Pick<FaultError, 'path' | 'in' | 'pointer'> {
  const [parameter, ...own] = segments;
  const inner = origin.clientNames?.(own) ?? own;
  // A name from `@Named` that could be misread is quoted, as in `["a.b"]`.
  const head = path.startsWith('[') ? `[${JSON.stringify(parameter)}]` : String(parameter);
  const innerPath = renamed(path.slice(head.length), own, inner);
  return {
    path: origin.name === undefined ? innerPath.replace(/^\./, '') : origin.name + innerPath,
    ...(origin.in && { in: origin.in }),
    pointer: toJsonPointer(origin.name === undefined ? inner : [origin.name, ...inner]),
  };
}

function renamed(path: string, from: readonly PathSegment[], to: readonly PathSegment[]): string {
  const length = from.findLastIndex((segment, index) => segment !== to[index]) + 1;
  const spell = (segments: readonly PathSegment[]): string =>
    segments
      .slice(0, length)
      .map((segment) => (typeof segment === 'number' ? `[${segment}]` : `.${segment}`))
      .join('');
  return path.startsWith(spell(from)) ? spell(to) + path.slice(spell(from).length) : path;
}

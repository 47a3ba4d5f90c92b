import type { Bundles, Fallbacks } from './bundles.js';
import { hidden, shorten, textLength } from './display.js';
import { defaultMessageInterpolator, type MessageInterpolator } from './interpolator.js';
import { type RawViolation, paramsOf, quotesSecret, visibleValueOf, type Wording } from './reported-violation.js';
import type { Message, PathSegment } from './violation.js';

/** Writes the messages of violations. */
export class Messages {
  readonly locales: readonly string[];

  constructor(
    private readonly bundles: Bundles,
    private readonly interpolator: MessageInterpolator,
  ) {
    this.locales = bundles.locales;
  }

  /** The cached message of the rule's last violation, if this violation would get the same one. */
  knownWordingOf(raw: RawViolation, locale: string): Wording | undefined {
    const known = raw.added ? undefined : raw.rule.lastWording;
    return known?.locale === locale ? known : undefined;
  }

  word(raw: RawViolation, path: string, segments: readonly PathSegment[], field: string, locale: string): Wording {
    const { rule, added, value } = raw;
    if (added?.message !== undefined && !givesSecretAway(added.message, raw)) return literal(added.message);

    const fallbacks = this.bundles.for(locale);
    const template = templateOf(raw, fallbacks);
    const code = added?.code ?? rule.code;
    const params = paramsOf(raw);
    if (typeof template === 'function') {
      const status = added?.status ?? rule.status;
      const draft = {
        code,
        params,
        payload: rule.payload,
        ...(status !== undefined && { status }),
        path,
        segments,
        locale,
        invalidValue: visibleValueOf(raw),
      };
      return literal(template(draft));
    }

    let varies = false;
    const message = this.interpolator.interpolate(template, {
      code,
      params,
      locale,
      lookup: (key) => fallbacks.find([key], key === template ? 'users' : 'all'),
      get field(): string {
        varies = true;
        return field;
      },
      get validatedValue(): unknown {
        varies = true;
        return rule.isSensitive() ? hidden : value;
      },
    });
    if (!added && !varies && this.interpolator === defaultMessageInterpolator) {
      rule.lastWording = { template, message, locale };
    }
    return { template, message };
  }
}

function templateOf({ rule, added }: RawViolation, fallbacks: Fallbacks): Message {
  return (
    added?.template ??
    (added?.code === undefined ? undefined : fallbacks.find([added.code], 'users')) ??
    rule.message ??
    fallbacks.find(rule.keysFor(added?.params), rule.builtIn ? 'all' : 'users') ??
    rule.defaultMessage ??
    (fallbacks.find(['Invalid'], 'all') as string)
  );
}

function literal(text: string): Wording {
  const message = shorten(String(text), textLength);
  return { template: message, message };
}

/**
 * Whether a message may reveal a sensitive value. A built-in passes on another library's message, as `Conforms` does,
 * and that may quote any part of the value. The message of a user's validator counts only if it contains the value.
 */
function givesSecretAway(message: string, raw: RawViolation): boolean {
  return raw.rule.builtIn ? raw.rule.isSensitive() : quotesSecret(message, raw);
}

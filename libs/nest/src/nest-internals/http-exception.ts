import type { HttpException } from '@nestjs/common';

/**
 * The fields that the constructors set on `sample`. Copying them to a new error is cheaper than running the
 * constructors, since each adds a frame to the captured stack. Undefined if this version of Nest keeps an exception's
 * state elsewhere.
 */
export function fieldsOfException(sample: HttpException): object | undefined {
  const fields: object = { ...sample };
  try {
    const copy: unknown = Object.assign(Object.create(Object.getPrototypeOf(sample) as object), fields, {
      status: 418,
    });
    return (copy as HttpException).getStatus() === 418 ? fields : undefined;
  } catch {
    return undefined;
  }
}

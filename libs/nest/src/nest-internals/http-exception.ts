import type { HttpException } from '@nestjs/common';

/**
 * What the constructors gave `sample`. An error that gets these fields is as good as one that ran them, and cheaper, since
 * each is a frame that capturing the stack has to decode. Undefined if this version of Nest keeps its state elsewhere.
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

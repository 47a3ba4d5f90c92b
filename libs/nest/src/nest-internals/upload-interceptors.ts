// `FileInterceptor('avatar')` and its siblings keep their field names in a closure. So we start `intercept` on stand-ins
// that note the names, and stop it there.
import { type Class, isClass } from '../../../core/src/internal.js';
import { enhancersOf } from './enhancers.js';
import { decoratedParametersOf } from './parameters.js';

export interface FileField {
  readonly name: string;
  readonly maxCount: number | undefined;
}

export interface RouteUploads {
  /** Undefined if the route accepts any field name, or if the names could not be found. */
  readonly fields: readonly FileField[] | undefined;
  /** The positions of `@UploadedFile()` and `@UploadedFiles()`. */
  readonly indexes: readonly number[];
}

type Intercept = (this: object, context: object) => Promise<unknown>;

const fileParameterTypes = ['8', '9'];
const stop = new Error('The field names are known');

/** Undefined for a route that takes no files. */
export function uploadsAt(controller: Class, methodName: string, method: object): RouteUploads | undefined {
  const indexes = decoratedParametersOf(controller, methodName)
    .filter(({ type }) => fileParameterTypes.includes(type))
    .map(({ index }) => index);
  const found = [controller, method].flatMap((target) => enhancersOf(target, 'interceptor')).map(fieldsOf);
  if (found.includes('any')) return { fields: undefined, indexes };
  const fields = found.findLast(Array.isArray) as FileField[] | undefined;
  return fields?.length || indexes.length > 0 ? { fields, indexes } : undefined;
}

function fieldsOf(interceptor: object): FileField[] | 'any' | undefined {
  const intercept: unknown = Reflect.get(isClass(interceptor) ? interceptor.prototype : interceptor, 'intercept');
  // The method is run only if its source looks like that of Nest's own interceptors.
  const source = String(intercept);
  if (/\bthis\.multer\.(single|array|fields|any)\(/.test(source)) return askMulter(intercept as Intercept);
  if (/\bprocessMultipart\b.*\bspec\b/.test(source)) return askFastify(intercept as Intercept);
  return /\bprocessStream\b.*\bfieldName\b/.test(source) ? 'any' : undefined;
}

function askMulter(intercept: Intercept): FileField[] | 'any' {
  let found: FileField[] | 'any' = 'any';
  const note = (fields: typeof found): never => {
    found = fields;
    throw stop;
  };
  const multer = {
    single: (name: string) => note([{ name, maxCount: 1 }]),
    array: (name: string, maxCount?: number) => note([{ name, maxCount }]),
    fields: (fields: FileField[]) => note(fields),
    any: () => note('any'),
  };
  start(intercept, { multer }, {});
  return found;
}

/**
 * Finds the field names by watching `Map.prototype.set`. Fastify's interceptor puts them into a Map after it calls
 * `isMultipart()`, and before it sets the request's body.
 */
function askFastify(intercept: Intercept): FileField[] | 'any' {
  const found: FileField[] = [];
  const { set } = Map.prototype;
  const request = {
    isMultipart(): boolean {
      Map.prototype.set = function (name: unknown, count: unknown) {
        if (typeof name === 'string' && typeof count === 'number') {
          found.push({ name, maxCount: count === Infinity ? undefined : count });
        }
        return set.call(this, name, count);
      };
      return true;
    },
    set body(_: unknown) {
      Map.prototype.set = set;
      throw stop;
    },
  };
  try {
    start(intercept, {}, request);
  } finally {
    Map.prototype.set = set;
  }
  return found.length > 0 ? found : 'any';
}

function start(intercept: Intercept, instance: object, request: object): void {
  const http = { getRequest: () => request, getResponse: () => ({}) };
  // The executor runs at once, and a throw becomes a rejection.
  new Promise((resolve) => resolve(intercept.call(instance, { switchToHttp: () => http }))).catch(() => undefined);
}

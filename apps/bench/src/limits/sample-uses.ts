import type { Constraint } from 'nestjs-method-validation';

type Attributes = Record<string, unknown>;

/** As much of a built-in's definition as it takes to call its factory. */
interface Signature {
  readonly leading?: string;
  readonly publicParams?: readonly string[];
  readonly target?: string;
  readonly checkParams?: (params: Attributes) => string | undefined;
}

/** Each attribute is offered all of these, and keeps those that its definition's `checkParams` lets pass. */
const candidates = [undefined, true, false, 4, 10, 'a', '0.1', ['a', 'b']];

function signatureOf(exported: unknown): Signature | undefined {
  if (typeof exported !== 'function') return undefined;
  const key = Object.getOwnPropertySymbols(exported).find(({ description }) => description?.includes('definition'));
  return key && (Reflect.get(exported, key) as Signature);
}

/** The names of the built-ins that test one value, among the exports of a module. */
export function builtInNames(exports: object): string[] {
  return Object.entries(exports).flatMap(([name, exported]) => {
    const signature = signatureOf(exported);
    return signature && !signature.target ? [name] : [];
  });
}

/** Sound uses of a built-in: the one with the fewest attributes, then one for each other value that an attribute takes. */
export function sampleUses(factory: unknown): Constraint[] {
  const { leading, publicParams = [], checkParams } = signatureOf(factory) ?? {};
  const make = factory as (...args: unknown[]) => Constraint;
  const use = (attributes: Attributes): Constraint => (leading ? make(undefined, attributes) : make(attributes));
  const isSound = (attributes: Attributes): boolean => checkParams?.(use(attributes).params) === undefined;
  const vary = (base: Attributes): Attributes[] =>
    publicParams.flatMap((name) =>
      candidates.filter((value) => value !== base[name]).map((value) => ({ ...base, [name]: value })),
    );

  const simplest = [{}, ...vary({})].find(isSound) ?? vary({}).flatMap(vary).find(isSound);
  return simplest ? [simplest, ...vary(simplest).filter(isSound)].map(use) : [];
}

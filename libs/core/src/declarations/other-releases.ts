// Releases of different formats keep their state apart. What this file shares with them must never change.
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf, prototypeChain } from '../shared/class.js';
import { stateFormat } from '../shared/global-state.js';

/** Whether a release's decorators constrain a prototype's class or properties. */
type Constrains = (prototype: object) => boolean;
type FormatOneDeclarations = WeakMap<object, { properties: Map<string, unknown>; onClass: unknown[] }>;

const holder = globalThis as Record<symbol, unknown>;
const formats = (holder[Symbol.for('nestjs-method-validation.formats')] ??= new Map()) as Map<number, Constrains>;
const formatOneKey = Symbol.for('nestjs-method-validation.declarations');
const remedy =
  'Install one release of nestjs-method-validation; `npm ls nestjs-method-validation` shows who needs which';

export function announceRelease(constrains: Constrains): void {
  addFormat(stateFormat, constrains);
  if (formatOneKey in holder) return addFormatOne(holder[formatOneKey] as FormatOneDeclarations | undefined);
  // Release 0.1.0 does not register itself, so a setter detects when it stores its declarations.
  let stored: FormatOneDeclarations | undefined;
  Object.defineProperty(holder, formatOneKey, {
    configurable: true,
    get: () => stored,
    set: (declarations: FormatOneDeclarations) => addFormatOne((stored = declarations)),
  });
}

export function otherReleaseProblems(type: Class): DeclarationProblem[] {
  return [...formats]
    .filter(([format, constrains]) => format !== stateFormat && prototypeChain(type).some(constrains))
    .map(([format]) => ({
      code: 'other-release',
      location: nameOf(type),
      problem: `its decorators come from another release (format ${format}), which this one (format ${stateFormat}) cannot run`,
      remedy,
    }));
}

function addFormatOne(declarations: FormatOneDeclarations | undefined): void {
  if (!declarations) return;
  addFormat(1, (prototype) => {
    const { properties, onClass } = declarations.get(prototype) ?? {};
    return Boolean(properties?.size || onClass?.length);
  });
}

function addFormat(format: number, constrains: Constrains): void {
  if (formats.has(format)) return;
  formats.set(format, constrains);
  if (formats.size === 1) return;
  console.warn(
    `Releases of nestjs-method-validation with the formats ${[...formats.keys()].join(' and ')} are loaded. ` +
      `None of them runs the constraints of another. ${remedy}.`,
  );
}

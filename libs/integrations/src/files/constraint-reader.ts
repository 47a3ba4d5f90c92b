import * as core from '../../../core/src/index.js';
import {
  type AnyConstraintFactory,
  type Class,
  dataOf,
  definitionOf,
  isConstraint,
} from '../../../core/src/internal.js';
import type { DocumentNode } from './document.js';
import { refuseName } from './names.js';
import { structureReaders } from './structure-readers.js';
import { WrittenUse, type Vocabulary } from './use.js';

const builtIns = Object.entries(core).filter(([, value]) => definitionOf(value)) as [string, AnyConstraintFactory][];

/** Turns the constraints that a file names into the values that their factories give. */
export class ConstraintReader implements Vocabulary {
  private readonly factories: ReadonlyMap<string, AnyConstraintFactory>;

  /** The user's constraints outrank built-ins of the same name, so that a new built-in never changes what a file means. */
  constructor(
    private readonly types: ReadonlyMap<string, Class>,
    custom: ReadonlyMap<string, AnyConstraintFactory>,
  ) {
    this.factories = new Map([...builtIns, ...custom]);
  }

  type(entry: DocumentNode, name = entry.text()): Class {
    return this.types.get(name) ?? refuseName(entry, 'class', name, this.types.keys(), 'types');
  }

  group(entry: DocumentNode): Class | string {
    const name = entry.text();
    return name === 'Default' ? core.Default : (this.types.get(name) ?? name);
  }

  constraints(entry: DocumentNode): core.Constraint[] {
    return entry.oneOrMore().map((item) => this.constraint(item));
  }

  constraint(entry: DocumentNode): core.Constraint {
    const use = new WrittenUse(entry, this);
    const factory = this.factories.get(use.name);
    const constraint = factory ? this.call(factory, use) : structureReaders.get(use.name)?.(use, this);
    if (!constraint) {
      return refuseName(
        entry,
        'constraint',
        use.name,
        [...this.factories.keys(), ...structureReaders.keys()],
        'constraints',
      );
    }
    const { definition, params } = dataOf(constraint);
    const { leading, checkParams } = definition;
    const problem =
      leading !== undefined && params[leading] === undefined ? `its ${leading} is missing` : checkParams?.(params);
    return problem === undefined ? constraint : entry.refuse(`${use.name}: ${problem}`, 'Correct its attributes');
  }

  private call(factory: AnyConstraintFactory, use: WrittenUse): core.Constraint {
    const { builtIn, leading, publicParams = [] } = definitionOf(factory) ?? {};
    // A built-in lists all its attributes; a custom constraint's are known only to the compiler.
    const { attributes, options } = use.read(builtIn ? publicParams : undefined, leading);
    const given = { ...Object.fromEntries([...attributes].map(([name, entry]) => [name, entry.data()])), ...options };
    const make = factory as (...args: unknown[]) => unknown;
    const made = leading === undefined ? make(given) : make(undefined, given);
    return isConstraint(made)
      ? made
      : use.entry.refuse(`${use.name} gives no constraint`, 'Pass its factory, uncalled');
  }
}

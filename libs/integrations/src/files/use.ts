import type { Constraint, ConstraintOptions } from '../../../core/src/index.js';
import { type Class, isClientStatus } from '../../../core/src/internal.js';
import type { DocumentNode } from './document.js';

/** Resolves the names in a mapping file. */
export interface Vocabulary {
  type(entry: DocumentNode): Class;
  group(entry: DocumentNode): Class | string;
  constraint(entry: DocumentNode): Constraint;
  constraints(entry: DocumentNode): Constraint[];
}

export interface Arguments {
  readonly attributes: ReadonlyMap<string, DocumentNode>;
  readonly options: ConstraintOptions;
}

const commonOptions: readonly string[] = ['message', 'groups', 'payload'];

/** One constraint as a file writes it: `NotNull`, `Min: 1` or `Size: { max: 9, groups: [Create] }`. */
export class WrittenUse {
  readonly name: string;
  /** What follows the name, if anything does. */
  readonly argument: DocumentNode | undefined;

  constructor(
    readonly entry: DocumentNode,
    private readonly vocabulary: Vocabulary,
  ) {
    if (typeof entry.value === 'string') {
      this.name = entry.value;
      return;
    }
    const [first, second] = entry.isObject ? entry.members() : [];
    if (!first) entry.expected('a constraint');
    second?.[1].refuse('a list item names one constraint', 'Indent it if it is an attribute, or give it its own item');
    this.name = first[0];
    this.argument = first[1].value === null ? undefined : first[1];
  }

  /**
   * Splits the argument into attributes and common options. An argument that is not an object is the attribute
   * `leading`. If `known` is undefined, any attribute is accepted.
   */
  read(known: readonly string[] | undefined, leading?: string): Arguments {
    const { argument } = this;
    if (!argument) return { attributes: new Map(), options: {} };
    if (!argument.isObject && leading !== undefined) return { attributes: new Map([[leading, argument]]), options: {} };
    const members = argument.members(known && [...known, ...commonOptions, 'status']);
    // On a custom constraint, `status` may be an ordinary attribute. The factory decides that.
    const status = members.get('status')?.data();
    if (known && status !== undefined && !isClientStatus(status))
      members.get('status')?.expected('a status from 400 to 499');
    members.get('when')?.refuse('when takes a function, which a file cannot hold', 'Use groups, or mapConstraints');
    return {
      attributes: new Map([...members].filter(([name]) => !commonOptions.includes(name) && name !== 'status')),
      options: {
        message: members.get('message')?.text(),
        groups: members
          .get('groups')
          ?.oneOrMore()
          .map((group) => this.vocabulary.group(group)),
        payload: members.get('payload')?.data(),
        status: status as number | undefined,
      },
    };
  }

  require(members: ReadonlyMap<string, DocumentNode> | undefined, name: string): DocumentNode {
    return members?.get(name) ?? this.entry.refuse(`${this.name} needs ${name}`, 'Add it');
  }
}

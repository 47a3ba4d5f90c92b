import type { Constraints } from '../constraints/constraint.js';
import { adaptedOf } from '../constraints/structure/valid.js';
import type { Declared } from '../declarations/declared-type.js';
import { asTscEmits } from '../declarations/emitted-type.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { Class } from '../shared/class.js';
import { type CheckedType, valueTypeOf } from '../shared/value-types.js';
import type { DeclaredParams } from './declared-uses.js';
import type { ContainerNode, Element, ElementNode, LogicNode, Overlay, Use } from './element.js';
import { cascades, emittedTypeUnlessOverridden, isUnconditional } from './element-queries.js';
import { addMemberUses, type OpenContainer } from './open-container.js';
import { withRecordsInPlace } from './records.js';
import { withSiblingsInMind } from './sibling-containers.js';
import { type Holds, spellOut } from './spell-out.js';
import { resolveCleaning } from './resolve-cleaning.js';
import { memberOverlay, mergeOverlays, namesOf, overlayOf } from './overlay.js';
import {
  type Conversions,
  mergedValid,
  namesMembers,
  noConversions,
  resolveConversions,
  resolveValid,
  rulesCascade,
  userClassOf,
} from './resolve-cascade.js';
import { type Complain, composingConstraints, hasOwnCheck, looksInside, memberUses, partUses } from './uses.js';

export interface ElementSource {
  readonly location: () => string;
  readonly holds: Holds;
  readonly uses: readonly Use[];
  /** As any compiler records it. */
  readonly emitted?: unknown;
  readonly declared?: Declared;
  /** Path rules that reach this element from above. */
  readonly overlay?: Overlay;
  readonly conversions?: Conversions;
  readonly nesting?: number;
}

/** Turns the constraints as written into the nodes that plans, binding and schemas are made from. */
export function resolveElement(source: ElementSource): Element {
  const { location, uses, overlay } = source;
  if (uses.length > 0 || overlay || source.declared) return new ElementResolver(source).resolve();
  const emitted = asTscEmits(source.emitted);
  return {
    location,
    emitted,
    emittedType: valueTypeOf(emitted),
    nodes: [],
    uses,
    sensitive: false,
    allowed: false,
    required: false,
    problems: [],
  };
}

/**
 * The emitted type, corrected by the element's rules. Suppose that a file exports both `interface Role` and
 * `const Role = { name: 'guest' }`. For `role: Role`, swc emits the constant, which looks like a string enum. If the
 * element has rules for properties or members it cannot be an enum, so its type counts as `Object`.
 */
function emittedBeside(uses: readonly Use[], { emitted, overlay }: ElementSource): unknown {
  const read = asTscEmits(emitted);
  if (read === emitted) return read;
  return overlay?.members || overlay?.properties.size || uses.some((use) => looksInside(use)) ? Object : read;
}

class ElementResolver {
  private readonly problems: DeclarationProblem[] = [];
  private readonly nodes: (ElementNode | OpenContainer)[] = [];
  private readonly written: readonly Use[];
  private readonly uses: readonly Use[];
  private readonly emitted: unknown;
  private readonly declared: Declared | undefined;
  private readonly isCollection: boolean;
  private readonly conversions: Conversions;
  private readonly overlay: Overlay | undefined;
  /** Path rules join the first cascade or container that they fit, so that one visit knows all the constraints. */
  private propertyRules: Overlay | undefined;
  private memberRules: Overlay | undefined;

  private readonly complain: Complain = (problem, remedy) => {
    this.problems.push({ code: 'invalid-declaration', location: this.source.location(), problem, remedy });
  };

  constructor(private readonly source: ElementSource) {
    const { overlay } = source;
    this.written = overlay ? [...source.uses, ...overlay.uses] : source.uses;
    const uses = spellOut(this.written, source.holds, source.nesting ?? 0, this.complain);
    const isOverruled = uses.some((use) => use.definition.role === 'valid' && adaptedOf(use)?.overrulesType);
    const typed = isOverruled ? undefined : source.declared?.applyTo(uses);
    this.declared = typed && source.declared;
    const emitted = (this.emitted = isOverruled ? Object : (typed?.emitted ?? emittedBeside(uses, source)));
    this.uses = typed?.uses ?? uses;
    this.isCollection =
      this.declared?.type.kind === 'record' ||
      emitted === Array ||
      emitted === Set ||
      emitted === Map ||
      this.withRole('type').some((use) => use.params.expected === 'array');
    const conversions = this.withRole('convertGroup');
    this.conversions =
      conversions.length > 0 ? resolveConversions(conversions, this.complain) : (source.conversions ?? noConversions);
    this.overlay = this.withRole('rules')
      .filter((use) => !use.when)
      .reduce((merged, use) => mergeOverlays(merged, overlayOf(use, this.complain)), overlay);
    this.propertyRules = !this.isCollection && this.overlay?.properties.size ? this.overlay : undefined;
    this.memberRules = memberOverlay(this.overlay, this.isCollection);
  }

  resolve(): Element {
    const { location, holds } = this.source;
    const { emitted, declared } = this;
    for (const use of this.uses) this.add(use);
    const closed = this.nodes.map((node) => (node.kind === 'open' ? this.close(node) : node));
    closed.push(...this.pathRules(this.propertyRules, this.memberRules));
    const nodes = withRecordsInPlace(withSiblingsInMind(closed), emitted, holds === 'member');
    const { problems } = this;
    const allowed = this.withRole('allow').length > 0;
    const element: Element = {
      location,
      declared,
      waived: allowed && !declared ? this.source.declared : undefined,
      emitted,
      emittedType: allowed ? undefined : emittedTypeUnlessOverridden(emitted, nodes),
      nodes,
      uses: this.written,
      sensitive:
        this.withRole('sensitive').length > 0 ||
        nodes.some((node) => node.kind === 'logic' && node.branches.some((branch) => branch.sensitive)),
      allowed,
      required: holds === 'member' && !allowed && !declared && nodes.some((node) => node.kind === 'cascade'),
      ...resolveCleaning(this.uses, nodes, holds === 'member', this.complain),
      problems,
    };
    if (this.withRole('convertGroup').length > 0 && !cascades(element)) {
      this.complain('@ConvertGroup has no cascade to convert', 'Put @Valid beside it');
    }
    return element;
  }

  private withRole(role: Use['definition']['role']): Use[] {
    return this.uses.filter((use) => use.definition.role === role);
  }

  private add(use: Use): void {
    const { role, composedOf, reportAsSingleViolation } = use.definition;
    const listed = use.params.constraints as readonly Constraints[];
    if (role === 'type') {
      this.nodes.push({ kind: 'type', use, type: use.params.expected as CheckedType, required: !use.params.optional });
    } else if (role === 'valid') this.addValid(use);
    else if (role === 'each' || role === 'keys') this.addContainer(use, listed.flat());
    else if (role === 'anyOf' && use.fromType) this.addUnion(use);
    else if (role === 'anyOf') this.addLogic(use, 'any', listed);
    else if (role === 'not') this.addLogic(use, 'not', listed);
    else if (role === 'rulesFor') this.addRulesFor(use);
    else if (role === 'rules' && use.when) this.addConditionalRules(use);
    else if (composedOf && reportAsSingleViolation) this.addLogic(use, 'all', [composingConstraints(use)]);
    else if (role === undefined) this.nodes.push({ kind: 'check', use });
  }

  private addValid(written: Use): void {
    const { emitted } = this;
    const use = mergedValid(written, this.withRole('valid'), emitted);
    if (!use) return;
    if (this.isCollection || namesMembers(use, emitted)) return addMemberUses(this.nodes, undefined, [use]);
    if (valueTypeOf(emitted)) {
      return this.complain(`@Valid is on a ${valueTypeOf(emitted)}`, 'Use it on objects and their collections');
    }
    const cascade = resolveValid(use, emitted, this.conversions, this.complain);
    if (cascade.structure?.aliasOf) return void this.nodes.push(cascade);
    // Path rules must not share the cascade's condition or conversions. Those that stay apart still name properties.
    const joined = isUnconditional(use) && this.conversions.size === 0 ? this.propertyRules : undefined;
    if (joined) this.propertyRules = undefined;
    const apart = this.withRole('rules').flatMap((rules) => (rules.when ? overlayOf(rules, () => undefined) : []));
    this.nodes.push({ ...cascade, overlay: mergeOverlays(joined, namesOf([this.propertyRules, ...apart])) });
  }

  private addContainer(use: Use, listed: Constraints): void {
    if (!use.fromType && (use.params.constraints as unknown[]).length === 0) {
      this.complain(`@${use.definition.name} lists no constraint`, 'Say what its members must be');
    }
    addMemberUses(this.nodes, use, memberUses(use, listed, this.complain));
  }

  private close({ use, over, covers, declared, uses }: OpenContainer): ContainerNode {
    const rules = over === 'values' && !use?.when && !covers ? this.memberRules : undefined;
    if (rules) this.memberRules = undefined;
    return { kind: 'container', use, over, covers, member: this.member(uses, rules, declared) };
  }

  private member(uses: readonly Use[], overlay: Overlay | undefined, declared?: Declared): Element {
    const { location, nesting = 0 } = this.source;
    const { conversions } = this;
    const memberLocation = (): string => `${location()}[]`;
    return resolveElement({
      location: memberLocation,
      holds: 'member',
      declared,
      uses,
      overlay,
      conversions,
      nesting: nesting + 1,
    });
  }

  private addLogic(use: Use, mode: LogicNode['mode'], alternatives: readonly Constraints[]): void {
    const { location, holds, nesting = 0 } = this.source;
    const { emitted } = this;
    if (alternatives.length === 0) this.complain('@AnyOf lists no alternative', 'List at least one');
    const branches = alternatives.map((listed): Element => {
      const branch = resolveElement({
        location,
        holds: holds === 'member' ? 'value' : holds,
        emitted,
        uses: partUses(use, listed, this.complain),
        conversions: this.conversions,
        nesting: nesting + 1,
      });
      const ownCheck: ElementNode[] = mode === 'all' && hasOwnCheck(use) ? [{ kind: 'check', use }] : [];
      return { ...branch, emittedType: undefined, mayBeUnconvertible: false, nodes: [...branch.nodes, ...ownCheck] };
    });
    this.nodes.push({ kind: 'logic', use, mode, branches });
  }

  private addUnion(use: Use): void {
    const { declaredType, valids: uses = [] } = use.params as DeclaredParams;
    const { location } = this.source;
    const branches = (declaredType?.kind === 'union' ? declaredType.members : []).map((type) =>
      resolveElement({
        location,
        holds: 'value',
        uses,
        declared: { type, optional: true, nullable: true, applyTo: (this.declared as Declared).applyTo },
        conversions: this.conversions,
      }),
    );
    this.nodes.push({ kind: 'logic', use, mode: 'any', branches });
  }

  private addRulesFor(use: Use): void {
    const type = userClassOf(use.params.type) as Class | undefined;
    if (!type)
      return this.complain('@RulesFor did not receive a class', 'Pass the class, and check for an import cycle');
    const cascade = rulesCascade(type, overlayOf(use, this.complain), { ...use, groups: [] });
    const covered = this.isCollection
      ? { uses: [], properties: new Map(), members: memberOverlay(this.overlay, true) }
      : this.overlay;
    this.nodes.push({ kind: 'instances', type, cascade, covered });
  }

  private addConditionalRules(use: Use): void {
    const overlay = overlayOf(use, this.complain);
    const propertyRules = !this.isCollection && overlay.properties.size > 0 ? overlay : undefined;
    this.nodes.push(
      ...this.pathRules(propertyRules, memberOverlay(overlay, this.isCollection), { ...use, groups: [] }),
    );
  }

  private pathRules(properties: Overlay | undefined, members: Overlay | undefined, use?: Use): ElementNode[] {
    const nodes: ElementNode[] = [];
    if (properties) {
      const cascade = rulesCascade(userClassOf(this.emitted), properties, use);
      nodes.push(this.withRole('valid').length > 0 ? { ...cascade, unknownProperties: 'keep' } : cascade);
    }
    if (members) nodes.push({ kind: 'container', use, over: 'values', member: this.member([], members) });
    return nodes;
  }
}

import { canGenerateCode } from '../codegen/code-generation.js';
import { compile, compileCheck } from '../compiler/compile.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import { DeclarationReporter } from '../errors/declaration-reporter.js';
import type { Group } from '../groups/group.js';
import { Bundles } from '../messages/bundles.js';
import { Messages } from '../messages/messages.js';
import { Catalog } from '../model/catalog.js';
import { emptyClassModel } from '../model/class-model.js';
import type { InputParameter, MethodModel, PropertyModel, Provenance } from '../elements/element.js';
import { reportOn } from '../checks/element-warnings.js';
import { forgottenCascades } from '../checks/missing-cascades.js';
import { type Block, isEmpty } from '../plan/plan.js';
import { ValidationPlanner, type PlanRequest } from '../planner/planner.js';
import { type Class, classOf, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { isObject } from '../shared/value-types.js';
import type { ResolvedOptions } from './resolve-options.js';
import type { CallSettings, Failure, Outcome } from '../runtime/call.js';
import { type PreparedCheck, Entry, type Root } from '../runtime/entry.js';
import { interpret, interpretCheck } from '../interpreter/interpreter.js';
import type { MethodChecker } from './method-checker.js';
import { RequestCache } from './request-cache.js';
import { checkRows } from '../runtime/rows.js';
import type { Executor, Runtime } from '../runtime/run.js';
import type { ReportOnlyPart } from '../groups/selection.js';
import { methodElements } from '../elements/element-queries.js';

export interface ObjectRequest extends PlanRequest {
  readonly type?: Class;
}

export interface MethodRequest {
  readonly part?: ReportOnlyPart;
  readonly groups?: readonly Group[];
  readonly inputs?: readonly InputParameter[];
}

const passes: PreparedCheck = () => undefined;

/** Everything that one validator derives from one set of mappings. A running call keeps the engine it began with. */
export class Engine {
  readonly catalog: Catalog;
  readonly messages: Messages;
  private readonly planner: ValidationPlanner;
  private readonly runtime: Runtime;
  readonly isCompiled: boolean;
  private readonly objects = new WeakMap<Class, RequestCache<PreparedCheck>>();
  private readonly rowBlocks = new WeakMap<Class, RequestCache<Block>>();
  private readonly properties = new WeakMap<PropertyModel, RequestCache<PreparedCheck>>();
  private readonly methods = new WeakMap<MethodModel, RequestCache<MethodChecker>>();
  /**
   * The class that was checked last. Objects often come in runs of one class, and for a small one the look-up costs as
   * much as the check.
   */
  private lastType: Class | undefined;
  private lastCheck = passes;

  constructor(
    readonly options: ResolvedOptions,
    readonly reporter = new DeclarationReporter(options.strict),
    /** Whose values `checkObject` is given. */
    private readonly provenance: Provenance = 'input',
  ) {
    const { limits, clock, locale } = options;
    this.catalog = new Catalog(options);
    this.messages = new Messages(new Bundles(options.messages, locale), options.messageInterpolator);
    this.planner = new ValidationPlanner(
      this.catalog,
      reporter,
      limits.maxDepth,
      options.traversableResolver,
      options.unknownProperties,
      provenance,
    );
    this.isCompiled = options.compile && canGenerateCode();
    const executors = new WeakMap<Block, Executor>();
    const build = (block: Block): Executor =>
      getOrCreate(executors, block, () => (this.isCompiled ? compile(block, this.runtime) : interpret(block)));
    this.runtime = {
      limits,
      clock,
      defaultLocale: locale,
      executorOf: (block) => executors.get(block) ?? build(block),
    };
  }

  checkObject(value: unknown, request: ObjectRequest, settings: CallSettings): Outcome {
    const type = request.type ?? ownClassOf(value);
    const isPlain = request.groups === undefined && request.partial === undefined && request.source === undefined;
    const check = isPlain && type === this.lastType ? this.lastCheck : this.objectCheck(type, request, isPlain);
    return check(value, settings);
  }

  /** Checks each row as `checkObject` does, in one call. */
  checkRows(
    type: Class,
    rows: readonly unknown[],
    request: PlanRequest,
    settings: CallSettings,
  ): Promise<(Failure | undefined)[]> {
    const blocks = getOrCreate(
      this.rowBlocks,
      type,
      () => new RequestCache(nameOf(type), (asked) => this.rootBlock(type, asked)),
    );
    return checkRows(new Entry({}, this.runtime, this.messages), blocks.get(request), rows, settings);
  }

  /** Checks `owner[key]` against the rules that `type` has for it, without cascading. */
  checkProperty(
    type: Class,
    property: PropertyModel,
    owner: object,
    request: PlanRequest,
    settings: CallSettings,
  ): Outcome {
    const prepare = (asked: PlanRequest): PreparedCheck => {
      const model = this.catalog.classModel(type);
      reportOn(this, [property.element], [model]);
      const self = { ...emptyClassModel.self, sensitive: model.self.sensitive };
      const properties = new Map([[property.key, property]]);
      return this.checkOf(this.planner.shallow({ ...model, properties, self }, asked), {});
    };
    return getOrCreate(this.properties, property, () => new RequestCache(nameOf(type), prepare)).get(request)(
      owner,
      settings,
    );
  }

  method(type: Class, name: string, { groups, part, inputs }: MethodRequest = {}): MethodChecker {
    const model = this.catalog.methodModel(type, name, inputs);
    const create = (): RequestCache<MethodChecker> =>
      new RequestCache(`${nameOf(type)}.${name}`, (request) => this.methodChecker(model, inputs ?? [], request));
    return getOrCreate(this.methods, model, create).get({ groups, part });
  }

  private objectCheck(type: Class, request: PlanRequest, isPlain: boolean): PreparedCheck {
    const check = (this.objects.get(type) ?? this.objectChecks(checkedType(type))).get(request);
    if (isPlain) {
      this.lastType = type;
      this.lastCheck = check;
    }
    return check;
  }

  private objectChecks(type: Class): RequestCache<PreparedCheck> {
    const checks = new RequestCache(nameOf(type), (request) => this.checkOf(this.rootBlock(type, request), {}));
    this.objects.set(type, checks);
    return checks;
  }

  private rootBlock(type: Class, { groups, partial, source }: PlanRequest): Block {
    const element = this.catalog.rootElement(type, partial);
    reportOn(this, [element]);
    if (this.provenance === 'input') {
      const ofTypes = this.options.projectTypes?.warningsOfRoot(type) ?? [];
      this.reporter.report([], [...ofTypes, ...forgottenCascades(this.catalog, element)]);
    }
    return this.planner.element(element, { groups, source });
  }

  private methodChecker(model: MethodModel, inputs: readonly InputParameter[], request: PlanRequest): MethodChecker {
    reportOn(this, methodElements(model), [model]);
    const parameters = this.planner.parameters(model, inputs, request);
    const returns = this.planner.returnValue(model, request);
    const checkReturnValue = this.checkOf(returns, { key: '<return value>' });
    return {
      checksParameters: !isEmpty(parameters),
      checksReturnValue: !isEmpty(returns),
      checkParameters: this.checkOf(parameters, {
        parameterNames: model.signature().map(({ name }) => name),
        onlyReports: request.part?.checks === 'reported',
      }),
      checkReturnValue: (value, args, settings) => checkReturnValue(value, settings, args),
    };
  }

  private checkOf(block: Block, root: Root): PreparedCheck {
    if (isEmpty(block)) return passes;
    return (this.isCompiled ? compileCheck : interpretCheck)(block, new Entry(root, this.runtime, this.messages));
  }
}

export function checkedType(type: unknown): Class {
  if (typeof type === 'function' && type !== Object && isObject(type.prototype)) return type as Class;
  throw new ConstraintDeclarationError({
    code: 'invalid-option',
    location: 'validate()',
    problem: 'the option type is not a class with rules',
    remedy: 'Pass the class itself, as in { type: CreateUser }',
  });
}

export function ownClassOf(value: unknown): Class {
  const type = isObject(value) && !Array.isArray(value) ? classOf(value) : undefined;
  if (type) return type;
  throw new ConstraintDeclarationError({
    code: 'invalid-option',
    location: 'validate()',
    problem: 'the value is not an instance of a class, so nothing says which rules apply',
    remedy: 'Pass its class in the option type',
  });
}

import {
  type DeclarationWarning,
  type Engine,
  isTypeLost,
  resolveElement,
  userClassOf,
} from '../../../core/src/internal.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { ownPipesOf } from '../nest-internals/own-pipes.js';
import { localPipesOf, validationPipeSettings } from '../nest-internals/pipes.js';
import type { AuditedHandler } from './audited-handler.js';
import { argumentsLeftToPipes } from './migration-rules.js';

/** Under `validationPipeOptions`: the arguments that stay the pipe's, although a pipe checks only classes. */
export function uncheckedBodies(audited: AuditedHandler, { catalog }: Engine): DeclarationWarning[] {
  const { host, type, found, method } = audited;
  const share = pipeShareOf(host);
  if (!share) return [];
  return argumentsLeftToPipes(audited).flatMap(({ index, name, isContent, in: place }): DeclarationWarning[] => {
    const emitted = method.parameterTypes?.[index];
    if (userClassOf(emitted)) return [];
    const obstacles = share.obstaclesTo(type, found.name, index);
    const isWhole = name === undefined && (isContent || place === 'query');
    const isList = emitted === Array || emitted === Set;
    const isErased = (): boolean =>
      index < (method.parameterTypes ?? found.method).length &&
      isTypeLost(resolveElement({ location: () => '', holds: 'value', uses: [], emitted }));
    if (obstacles.length === 0 && !(isList ? isWhole || isContent : isWhole && isErased())) return [];

    const { parameters, signature } = catalog.methodModel(type, found.name);
    if (parameters.some((parameter) => parameter.index === index && parameter.element.allowed)) return [];
    const location = `${method.location}(${signature()[index]?.name})`;
    if (obstacles.length > 0) {
      return obstacles.map((obstacle) => ({
        code: 'pipe-only-declaration',
        since: '0.3',
        location,
        problem: `its declared type is not enforced, because of ${obstacle.location}: ${obstacle.problem}`,
        remedy: obstacle.remedy,
      }));
    }
    // There is no warning under declared types, where such an argument was typed `any` or `unknown` on purpose.
    const isDeclared = catalog.sources.options.projectTypes?.methodOf(method.type, method.name) !== undefined;
    if (isDeclared || hasOtherPipe(audited, index)) return [];
    const remedy =
      'Add @Valid(() => Item) from nestjs-method-validation, or @Allow() from there to leave it unchecked' +
      (isList ? '; for a list of strings, @Each(IsString())' : '');
    return [
      isList
        ? {
            code: 'unchecked-members',
            since: '0.3',
            location,
            problem: 'it is a list, whose members the pipe does not check',
            remedy,
          }
        : {
            code: 'erased-type',
            since: '0.3',
            location,
            problem: 'its type is erased (an interface, a union, Partial<> or any), so the pipe lets any value in',
            remedy,
          },
    ];
  });
}

/** Whether another pipe may check the argument, such as a `ParseArrayPipe` with `items` or a pipe of the user's. */
function hasOtherPipe({ host: { module }, type, found }: AuditedHandler, index: number): boolean {
  const { fixType, hasCustom } = ownPipesOf(type, found.name, index);
  const local = module ? localPipesOf(module, type, found.method) : [];
  return fixType || hasCustom || local.some((pipe) => !validationPipeSettings(pipe));
}

import type { INestApplication } from '@nestjs/common';
import { type Class, getOrCreate } from '../../../core/src/internal.js';
import {
  apiOperationIdOf,
  type ClientArgument,
  clientArgumentsOf,
  type FoundMethod,
  methodsOf,
  routedControllersOf,
  transportsOf,
} from '../../../nest/src/internal.js';
import type { Operation } from './openapi.js';

export interface Route extends FoundMethod {
  readonly controller: Class;
  readonly verb: string;
}

export interface RouteArgument extends Omit<ClientArgument, 'in'> {
  readonly in: ClientArgument['in'] | 'cookie';
}

/** OpenAPI has a place for cookies, and none for hosts. */
export function routeArgumentsOf({ controller, name, method }: Route): RouteArgument[] {
  const http = transportsOf(method).filter(({ contextType }) => contextType === 'http');
  return http
    .flatMap((transport) => clientArgumentsOf(controller, name, transport))
    .filter(({ headerPart }) => headerPart !== 'host')
    .map((argument) => (argument.headerPart === 'cookie' ? { ...argument, in: 'cookie' } : argument));
}

/** Finds the handler behind an operation. Operation ids are the user's to choose, so the path decides first. */
export class Routes {
  private readonly all: Route[] = [];
  private readonly byPath = new Map<string, Route[]>();
  private readonly byUnprefixedPath = new Map<string, Route[]>();

  constructor(app: INestApplication) {
    for (const { controller, addressOf } of routedControllersOf(app)) {
      for (const found of methodsOf(controller)) {
        const address = addressOf(found.method);
        if (!address) continue;
        const route = { ...found, controller, verb: address.verb };
        const index = (routes: Map<string, Route[]>, paths: readonly string[]): void => {
          for (const path of paths) getOrCreate(routes, templateOf(path), () => []).push(route);
        };
        this.all.push(route);
        index(this.byPath, address.paths);
        index(this.byUnprefixedPath, address.unprefixedPaths);
      }
    }
  }

  find(path: string, verb: string, { operationId = '' }: Operation): Route | undefined {
    const answers = (route: Route): boolean => route.verb === verb || route.verb === 'all';
    const hasId = (route: Route): boolean => hasKnownId(route, operationId);
    const template = templateOf(path);
    const atPath = [this.byPath, this.byUnprefixedPath].map((routes) => routes.get(template)?.filter(answers) ?? []);
    // Routes that are versioned by a header share one path. Of those, @nestjs/swagger keeps the last.
    const candidates = atPath.find((routes) => routes.length > 0) ?? [];
    const renamed = this.all.filter((route) => answers(route) && hasId(route));
    return (
      atPath.map((routes) => routes.findLast(hasId)).find(Boolean) ??
      candidates.findLast(({ name }) => operationId.includes(name)) ??
      candidates.at(-1) ??
      (renamed.length === 1 ? renamed[0] : undefined)
    );
  }
}

/** Whether the id is the one in the method's `@ApiOperation`, or the one that @nestjs/swagger makes up. */
function hasKnownId({ controller, name, method }: Route, operationId: string): boolean {
  const declared = apiOperationIdOf(method);
  const standard = `${controller.name}_${name}`;
  return operationId === (declared ?? standard) || ['_', '['].some((next) => operationId.startsWith(standard + next));
}

/**
 * Gives the same text for Nest's and OpenAPI's spellings of a path. Parameter names are kept, since `/{id}` and
 * `/{key}` can coexist.
 */
function templateOf(path: string): string {
  return path
    .replace(/\(\.\*\)|\*(?!\w)/g, '*path')
    .replace(/\([^)]*\)/g, '')
    .replace(/[:*{}?\\]|\/$/g, '');
}

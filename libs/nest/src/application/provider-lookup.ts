import type { InjectionToken } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { ConstraintDeclarationError, type ValidatorToken } from '../../../core/src/index.js';
import { type Class, isClass, tokenName, unique } from '../../../core/src/internal.js';
import {
  constructedClassOf,
  hasInjections,
  type NestModule,
  type Registration,
  visibleProvider,
} from '../nest-internals/container.js';
import {
  isValueProvider,
  moduleNameOf,
  ownProvider,
  providersOf,
  sharedInstanceOf,
  tokenOf,
} from '../nest-internals/providers.js';
import { ContainerSource, fixedSource, type ProviderSource } from './provider-source.js';

/** A validator or advice to look up in the container. */
export interface Wanted {
  /** What needs the provider, such as `@TopicExists`, for messages. */
  readonly user: string;
  /** Its token, or else the classes marked `@ValidatorFor`. */
  readonly tokens: readonly InjectionToken[];
  /** Whether a provider counts by its class too, under whatever token. */
  readonly byClass: boolean;
  /** The provider must have one of these methods. */
  readonly methods: readonly string[];
}

/** Looks in what `module` can inject, then in the whole application, and last constructs a class that needs nothing. */
export function findProvider(
  modules: ModulesContainer,
  module: NestModule | undefined,
  wanted: Wanted,
): ProviderSource {
  const { tokens, user } = wanted;
  const refuse = (problem: string, remedy: string): never => {
    throw new ConstraintDeclarationError({ code: 'unresolved-provider', location: user, problem, remedy });
  };
  if (tokens.length === 0) {
    refuse(
      'it has no validator',
      'Give it isValid, validatedBy or composedOf, or register a provider marked @ValidatorFor',
    );
  }

  const found = nearestProviders(modules, module, wanted);
  const names = tokens.map((token) => tokenName(token as ValidatorToken)).join(' or ');
  if (found.length > 1) {
    const places = found.map(moduleNameOf).join(', ');
    refuse(
      `${names} is ambiguous: it is provided in ${places}`,
      'Provide it once, or in the module of the validated class',
    );
  }
  const [registration] = found;
  if (registration) return new ContainerSource(tokenName(tokenOf(registration) as ValidatorToken), registration);

  const [type] = tokens;
  if (tokens.length > 1 || !isClass(type) || !canConstruct(type, wanted)) {
    return refuse(`${names} is not provided by any module`, 'Add it to the providers of a module');
  }
  return fixedSource(names, type.prototype, () => new (type as new () => unknown)());
}

function nearestProviders(modules: ModulesContainer, module: NestModule | undefined, wanted: Wanted): Registration[] {
  const own = module ? providersIn(module, wanted) : [];
  if (own.length > 0) return own;
  const visible = module ? wanted.tokens.flatMap((token) => visibleProvider(module, token) ?? []) : [];
  if (visible.length > 0) return visible;
  const all = [...modules.values()].flatMap((other) => providersIn(other, wanted));
  // Several modules that provide the same value count as one match.
  const isOneValue = all.every(isValueProvider) && unique(all.map(sharedInstanceOf)).length === 1;
  return isOneValue ? all.slice(0, 1) : all;
}

function providersIn(module: NestModule, { tokens, byClass }: Wanted): Registration[] {
  const byToken = tokens.flatMap((token) => ownProvider(module, token) ?? []);
  if (byToken.length > 0 || !byClass) return byToken;
  return providersOf(module).filter((provider) => tokens.includes(constructedClassOf(provider) as Class));
}

function canConstruct(type: Class, { methods }: Wanted): boolean {
  return methods.some((method) => method in (type.prototype as object)) && !hasInjections(type);
}

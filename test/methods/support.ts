import { afterEach } from '@jest/globals';
import type { ModuleMetadata } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { defineConstraint, ValidationModule, type ValidationModuleOptions } from 'nestjs-method-validation';

const running: { close(): unknown }[] = [];
afterEach(async () => {
  for (const app of running.splice(0)) await app.close();
});

export function closedAfterTest<App extends { close(): unknown }>(app: App): App {
  running.push(app);
  return app;
}

export async function compile({ imports = [], ...rest }: ModuleMetadata, options?: ValidationModuleOptions) {
  const module = await Test.createTestingModule({
    imports: [ValidationModule.forRoot(options), ...imports],
    ...rest,
  }).compile();
  module.useLogger(false);
  return module;
}

export async function start(metadata: ModuleMetadata, options?: ValidationModuleOptions) {
  return closedAfterTest(await (await compile(metadata, options)).init());
}

export function thrownBy(call: () => unknown): any {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('The call did not throw');
}

export function rejectionOf(promise: PromiseLike<unknown>): Promise<any> {
  return Promise.resolve(promise).then(
    () => Promise.reject(new Error('The promise did not reject')),
    (error) => error,
  );
}

/** Each violation of an exception as `path code`. */
export function violationsOf(error: any): string[] {
  if (!error.violations) throw error;
  return error.violations.map(({ path, code }) => `${path} ${code}`);
}

/** Lets all that is already due run. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** An async constraint whose answers the test gives by hand. */
export function manualConstraint() {
  const asked: { value: unknown; signal: AbortSignal; answer(valid: boolean): void; fail(error: Error): void }[] = [];
  const Manual = defineConstraint({
    name: 'Manual',
    isValid: async (value, { signal }) =>
      new Promise<boolean>((answer, fail) => asked.push({ value, signal, answer, fail })),
  });
  return { Manual, asked };
}

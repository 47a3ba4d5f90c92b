import { readFileSync } from 'node:fs';
import * as common from '@nestjs/common';
import { PartialType } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { Exclude, Transform, Type } from 'class-transformer';
import { IsArray, IsDefined, IsEmail, ValidateNested } from 'class-validator';
import * as library from 'nestjs-method-validation';
import * as adapter from 'nestjs-method-validation/class-validator';
import ts from 'typescript';
import { z } from 'zod';

/** The sections of a page that have a code as their heading, with the wrong and the right version of their sample. */
export function mistakesIn(path: string) {
  const sections = readFileSync(path, 'utf8').split(/^(?=#+ )/m);
  return sections.flatMap((section) => {
    const [, code, text] = /^### `([a-z-]+)`\s+([^]*)/.exec(section) ?? [];
    if (!code) return [];
    const lines = (/```diff\n([^]*?)```/.exec(text)?.[1] ?? '').split('\n');
    const without = (sign: string) => lines.flatMap((line) => (line.startsWith(sign) ? [] : line.slice(2))).join('\n');
    return { code, isNew: text.startsWith('Since 0.3.'), wrong: without('+'), right: without('-') };
  });
}

/** What the samples use without declaring it. */
const given = `
  class User { @NotBlank() name: string; }
  class CreateUser { @IsEmail() email: string; }
  class ObjectId { constructor(readonly hex: string) {} }
  const CurrentUser = createParamDecorator(() => new User());
  const TopicExists = defineConstraint({ name: 'TopicExists', isValid: async () => true });
  const Traced = () => () => {};
  const schema = z.object({ name: z.string() });`;

/** Puts a lone method into a controller or a service, and makes a lone class the body of a route, as the pages say. */
function completed(sample: string): string {
  const code = sample.replace(/^(@.*\n)*(?!class )\S.* \{\}$/m, (method) => {
    const role = /@(Get|Post|Patch)\(/.test(method) ? 'Controller' : 'Injectable';
    return `@${role}() @Validated() class Owner { ${method} }`;
  });
  const last = [...code.matchAll(/^class (\w+)/gm)].at(-1)?.[1];
  if (!last || /@(Controller|Injectable)\(/.test(code)) return code;
  return `${code}\n@Controller() @Validated() class Owner { @Post() take(@Body() body: ${last}) {} }`;
}

/** Starts the sample as an application, and gives the codes that stop it. */
export async function codesThatStop(sample: string, strict: library.ValidationModuleOptions['strict']) {
  const [controllers, providers]: any[][] = [[], []];
  let options: object = { unknownProperties: { input: 'reject' } };
  const scope = {
    ...{ ...common, ...library, ...adapter },
    ...{ PartialType, Exclude, Transform, Type, IsDefined, IsEmail, ValidateNested, z },
    // Both packages export IsArray, and this sample means class-validator's.
    ...(sample.includes('@ValidateNested') && { IsArray }),
    Controller: () => (type) => void (controllers.push(type), common.Controller()(type)),
    Injectable: () => (type) => void providers.push(type),
    ValidationModule: { forRoot: (own: object) => (options = own) },
  };
  const { outputText } = ts.transpileModule(`${given}\n${completed(sample)}`, {
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ES2023,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  });
  try {
    new Function('scope', `with (scope) { ${outputText} }`)(scope);
    const imports = [library.ValidationModule.forRoot({ ...options, strict })];
    const module = await Test.createTestingModule({ imports, controllers, providers })
      .setLogger({ log() {}, warn() {}, error() {} })
      .compile();
    await (await module.createNestApplication({ logger: false }).init()).close();
    return [];
  } catch (error) {
    if (!(error instanceof library.ConstraintDeclarationError)) throw error;
    return [...new Set(error.problems.map(({ code }) => code))];
  }
}

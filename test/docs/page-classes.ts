import ts from 'typescript';
import { codeOf } from './pages.js';

const namesIn = (code: string) => new Set(code.match(/\w+/g));

/** The options of a page's modules that say what its classes mean. */
function optionsIn(node: ts.Node): string[] {
  if (ts.isPropertyAssignment(node) && ['valueTypes', 'ruleSources'].includes(node.name.getText())) {
    return [node.getText()];
  }
  return node.getChildren().flatMap(optionsIn);
}

function roleOf(node: ts.ClassDeclaration): 'controller' | 'provider' | 'dto' | 'other' {
  const decorators = (ts.getDecorators(node) ?? []).map((decorator) => decorator.getText()).join();
  if (decorators.includes('@Controller(')) return 'controller';
  if (/@(Injectable|Validated|Resolver|Processor)\(/.test(decorators)) return 'provider';
  if (/@(Entity|Catch)\(/.test(decorators)) return 'other';
  // class-transformer's decorators alone make no DTO.
  return /@(?!Exclude|Expose)[A-Z]\w+\(|extends (\w+Of|Mixin)\(/.test(node.getText()) ? 'dto' : 'other';
}

/**
 * A page's samples as an application's source, which exports `controllers`, `providers` and `options`.
 * Each DTO is the body of a route. The page's modules, calls and tests are left out.
 */
export function applicationOf(page: string): string | undefined {
  const code = codeOf(page).replaceAll('declare class', 'class');
  const file = ts.createSourceFile('page.ts', code, ts.ScriptTarget.Latest, true);
  const classes = file.statements.filter(ts.isClassDeclaration).filter((node) => !/@Module\(/.test(node.getText()));
  const named = (role: string) => classes.filter((node) => roleOf(node) === role).map(({ name }) => name!.text);
  if (classes.every((node) => roleOf(node) === 'other')) return undefined;

  const options = optionsIn(file).map((option) => `...{ ${option} }`);
  const kept = new Set<ts.Statement>(classes);
  // A declaration can use only those above it, so one pass upwards finds all that the classes need.
  for (const node of [...file.statements].reverse()) {
    const used = namesIn([...options, ...[...kept].map((other) => other.getText())].join());
    const [declaration] = ts.isVariableStatement(node)
      ? node.declarationList.declarations
      : [node as ts.DeclarationStatement];
    if (declaration.name && used.has(declaration.name.getText()) && !ts.isClassDeclaration(node)) kept.add(node);
    if (
      ts.isImportDeclaration(node) &&
      [...namesIn(node.importClause?.getText() ?? '')].some((name) => used.has(name))
    ) {
      kept.add(node);
    }
  }
  const routes = named('dto').map((name) => `@common.Post('${name}') take${name}(@common.Body() body: ${name}) {}`);
  return `
    import * as common from '@nestjs/common';
    import * as library from 'nestjs-method-validation';
    ${file.statements.flatMap((node) => (kept.has(node) ? node.getText() : [])).join('\n')}
    export { ${classes.filter((node) => !/^export /m.test(node.getText())).map(({ name }) => name!.text)} };
    @common.Controller('dtos') @library.Validated() export class DtoRoutes { ${routes.join('\n')} }
    export const controllers = [DtoRoutes, ${named('controller')}];
    export const providers = [${named('provider')}];
    export const options = { ${options} };`;
}

import ts from 'typescript';

/** A module with the released declarations, and what each module of today must still export of them. */
export interface Release {
  readonly declarations: string;
  readonly exports: Readonly<Record<string, readonly string[]>>;
}

/** What a program written against the release could trip over: a name or member that left, or a type that narrowed. */
export function apiBreaks(release: Release, folder: string, options: ts.CompilerOptions, files = {}): string[] {
  const released = ts.createSourceFile('released.ts', release.declarations, ts.ScriptTarget.Latest);
  const path = `${folder}/released.ts`;
  const uses = Object.entries(release.exports).flatMap(([entry, names], index) => [
    `import * as now${index} from '${entry}';`,
    ...names.flatMap((name) => usesOf(name, `now${index}.${name}`, released)),
  ]);
  const sources = { ...files, [path]: [release.declarations, ...uses].join('\n') };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => sources[name] ?? readFile(name);
  host.fileExists = (name) => name in sources || fileExists(name);

  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path)!;
  const errors = program.getSemanticDiagnostics(file).map(({ start, messageText }) => {
    const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(start!).line];
    return `${line.split(' // ').at(-1)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  });
  return [...errors, ...memberBreaks(program.getTypeChecker(), file)];
}

/** Today's value must do for the released one, and what users built of a released type must still be taken. */
function usesOf(name: string, now: string, released: ts.SourceFile): string[] {
  // A snapshot does not say which declaration a default export is, so only its presence is checked.
  if (name === 'default') return [`void ${now}; // ${name}`];
  const type = released.statements.find(
    (statement): statement is ts.InterfaceDeclaration | ts.TypeAliasDeclaration =>
      (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) && statement.name.text === name,
  );
  const value = released.statements.filter(ts.isFunctionDeclaration).find((statement) => statement.name?.text === name);
  // The compiler relates two conditional types only once it can evaluate them.
  const sample = value?.getText(released).includes('PathRules') ? '<{ list: { name: string }[] }>' : '';
  if (value || !type) return [`(today: typeof ${now}${sample}): typeof ${name}${sample} => today; // ${name}`];
  const args = type.typeParameters ? `<${type.typeParameters.map(() => 'any').join()}>` : '';
  return [`(built: ${name}${args}): ${now}${args} => built; // ${name}`];
}

/** Assignability overlooks an optional member that is gone, and a method's parameter that narrowed. */
function memberBreaks(checker: ts.TypeChecker, file: ts.SourceFile): string[] {
  const breaks: string[] = [];
  const seen = new Set<ts.Type>();
  const isReleased = (symbol: ts.Symbol) => symbol.declarations?.some((node) => node.getSourceFile() === file);
  const alternativesOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
  const isScalar = ({ flags }: ts.Type) => !(flags & ts.TypeFlags.StructuredOrInstantiable);
  const signaturesOf = (type: ts.Type) => [...type.getCallSignatures(), ...type.getConstructSignatures()];

  const compareSignature = (then: ts.Signature, now: ts.Signature, path: string) => {
    then.parameters.forEach((parameter, index) => {
      if (!now.parameters[index]) return;
      const [taken, takes] = [parameter, now.parameters[index]].map((symbol) => checker.getTypeOfSymbol(symbol));
      const given = alternativesOf(taken).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
      const lost = given.some((type) => isScalar(type) && !checker.isTypeAssignableTo(type, takes));
      if (lost) breaks.push(`${path}(${parameter.name}) narrowed`);
      compare(taken, takes, `${path}(${parameter.name})`);
    });
    compare(then.getReturnType(), now.getReturnType(), `${path}()`);
  };
  const compare = (released: ts.Type, today: ts.Type, path: string) => {
    if (seen.has(released) || isScalar(released) || today.flags & ts.TypeFlags.Any) return;
    seen.add(released);
    const candidates = alternativesOf(today);
    for (const then of alternativesOf(released)) {
      for (const member of then.getProperties().filter(isReleased)) {
        const kept = candidates.map((type) => type.getProperty(member.name)).find(Boolean);
        if (kept) compare(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(kept), `${path}.${member.name}`);
        else breaks.push(`${path}.${member.name} is gone`);
      }
      const [before, after] = [signaturesOf(then), candidates.flatMap(signaturesOf)];
      if (before.length === 1 && after.length === 1) compareSignature(before[0], after[0], path);
      const [item, todaysItem] = [then, ...candidates].flatMap((type) => type.getNumberIndexType() ?? []);
      if (then.getNumberIndexType() && todaysItem) compare(item, todaysItem, `${path}[]`);
    }
  };

  for (const statement of file.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isArrowFunction(statement.expression)) continue;
    const { parameters, type } = statement.expression;
    const sides = [parameters[0].type!, type!];
    const [then, now] = ts.isTypeQueryNode(type!) ? sides.reverse() : sides;
    compare(
      checker.getTypeFromTypeNode(then),
      checker.getTypeFromTypeNode(now),
      /(\w+)(<.*)?$/.exec(then.getText())![1],
    );
  }
  return breaks;
}

// Generates the API reference from the hover text, into dist/reference.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Application, CommentTag, Converter, ReflectionKind } from 'typedoc';
import ts from 'typescript';

const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const sourceOf = (built) => resolve(built.replace('dist/esm', 'libs').replace(/js$/, 'ts'));
const importNames = new Map(
  Object.entries(exports)
    .filter(([, target]) => target.import)
    // /core goes first, so that what the main entry point re-exports is described there.
    .sort(([a], [b]) => (b === './core') - (a === './core'))
    .map(([path, target]) => [sourceOf(target.import.default), path.slice(1) || name]),
);

const messages = readFileSync('libs/core/src/messages/locales/en.ts', 'utf8');
const { outputText } = ts.transpileModule(messages, { compilerOptions: { module: ts.ModuleKind.ESNext } });
const { en } = await import(`data:text/javascript,${encodeURIComponent(outputText)}`);

const pages = {
  'dist/reference.md': [
    `Import from \`${name}\` in a Nest application. It has all of \`${name}/core\`, which needs no Nest.`,
    '',
    ...[...importNames.values()].map((entry) => `- {@link "${entry}"! | ${entry === name ? '' : name}${entry}}`),
    '',
    'See also the [default messages](./Default%20messages.md).',
  ],
  'dist/Default messages.md': [
    '# Default messages',
    '',
    "A key is a violation's code, or `<code>.<variant>`. The same key in the option `messages` replaces the message.",
    '',
    '| Key | English template |',
    '| - | - |',
    ...Object.entries(en).map(([key, template]) => `| \`${key}\` | \`${template.replaceAll('|', '\\|')}\` |`),
  ],
};
mkdirSync('dist', { recursive: true });
for (const [file, lines] of Object.entries(pages)) writeFileSync(file, lines.join('\n'));

const app = await Application.bootstrapWithPlugins({
  // Some options have types that are not exported, and their text must show all the same.
  plugin: ['typedoc-plugin-missing-exports'],
  internalModule: 'not exported',
  entryPoints: [...importNames.keys()],
  tsconfig: 'libs/tsconfig.build.json',
  readme: 'dist/reference.md',
  projectDocuments: ['dist/Default messages.md'],
  includeVersion: true,
  skipErrorChecking: true,
  disableSources: true,
  excludeExternals: true,
  excludeProtected: true,
  excludeReferences: true,
  groupOrder: ['Constraints', 'Structure and cleaning', 'Functions', 'Classes', 'Variables', 'Properties', '*'],
  useFirstParagraphOfCommentAsSummary: true,
  navigation: { includeGroups: true, includeFolders: false },
  validation: { notExported: false },
});

const folders = new Map();
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  const file = resolve(context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile().fileName ?? '');
  if (reflection.kindOf(ReflectionKind.Module)) reflection.name = importNames.get(file) ?? reflection.name;
  const folder = /constraints.(built-in|structure)/.exec(file)?.[1];
  if (folder && reflection.kindOf(ReflectionKind.Variable | ReflectionKind.Function)) folders.set(reflection, folder);
});

app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  // The constructors that Nest calls lead to internals, so of what is not exported only the options' types stay.
  const isForUsers = (type) => type.parent.parent.name === '/core' || type.name === 'ValueClass';
  for (const inner of project.children.flatMap((entry) => entry.getChildrenByKind(ReflectionKind.Module))) {
    const internals = inner.children.filter((type) => !isForUsers(type));
    for (const gone of internals.length === inner.children.length ? [inner] : internals) project.removeReflection(gone);
  }
  for (const [reflection, folder] of folders) {
    const { blockTags } = reflection.comment ?? reflection.signatures[0].comment;
    const add = (tag, text) => blockTags.push(new CommentTag(tag, [{ kind: 'text', text }]));
    add('@group', folder === 'built-in' ? 'Constraints' : 'Structure and cleaning');
    const keys = Object.keys(en).filter((key) => key.split('.')[0] === reflection.name);
    if (keys.length > 0) add('@messages', keys.map((key) => `- \`${key}\`: \`${en[key]}\``).join('\n'));
  }
  // Editors need an example in inline backticks, and TypeDoc has put a block around those.
  for (const { comment } of Object.values(project.reflections)) {
    for (const part of comment?.getTags('@example').flatMap(({ content }) => content) ?? []) {
      part.text = part.text.replace(/^`([^`]+)`$/m, '$1');
    }
  }
});

const project = await app.convert();
if (project) app.validate(project);
if (!project || app.logger.hasErrors()) process.exit(1);
await app.generateDocs(project, 'dist/reference');

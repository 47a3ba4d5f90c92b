import type { PropertyEntry, TypeUse } from '../../libs/core/src/declarations/type-table.js';
import type { Analysis } from '../../libs/tooling/src/analysis/analysis.js';

/** A use of a table's type as short text, so that specs need not spell out positions. */
function textOf(analysis: Analysis, { type, optional, nullable }: TypeUse, above: number[] = []): string {
  const entry = analysis.types[type];
  const inner = (use: TypeUse) => textOf(analysis, use, [...above, type]);
  const rest = 'rest' in entry && entry.rest && !above.includes(type) ? [`...${inner(entry.rest)}`] : [];
  const property = (use: PropertyEntry) =>
    [`${use.key}: ${inner(use)}`, ...(use.from ?? []).map((from) => `from ${analysis.classes[from].name}`)]
      .concat(use.partial ? ['partial'] : [])
      .join(' ');
  const body = (properties?: readonly PropertyEntry[]) =>
    properties && !above.includes(type) ? `{${[...properties.map(property), ...rest].join(', ')}}` : '';

  function bare() {
    switch (entry.kind) {
      case 'literals':
        return `(${entry.values.join()})`;
      case 'class':
        return analysis.classes[entry.class].name + body(entry.properties);
      case 'object':
        return (entry.name ?? '') + body(entry.properties);
      case 'array':
      case 'set':
        return `${entry.kind}<${inner(entry.member)}>`;
      case 'map':
        return `map<${inner(entry.key)}, ${inner(entry.member)}>`;
      case 'tuple':
        return `[${[...entry.members.map(inner), ...rest].join(', ')}]`;
      case 'union':
        return `${entry.tag ? `by ${entry.tag}` : ''}<${entry.members.map((member) => inner({ type: member })).join(' | ')}>`;
      default:
        return entry.kind;
    }
  }
  return `${bare()}${optional ? '?' : ''}${nullable ? '|null' : ''}`;
}

const entryOf = (analysis: Analysis, className: string) => analysis.classes.find(({ name }) => name === className)!;

export function propertiesOf(analysis: Analysis, className: string): Record<string, string> {
  return Object.fromEntries(entryOf(analysis, className).properties!.map((use) => [use.key, textOf(analysis, use)]));
}

/** For each method, its parameters and then its result. */
export function methodsOf(analysis: Analysis, className: string): Record<string, string[]> {
  return Object.fromEntries(
    Object.entries(entryOf(analysis, className).methods!).map(([name, { parameters, returns }]) => [
      name,
      [...parameters, returns].map((use) => textOf(analysis, use)),
    ]),
  );
}

export const packageName = 'nestjs-method-validation';

/** What the user's one-line file exports from. Each host replaces that file's output with the table. */
export const placeholder = `${packageName}/declared-types`;

const reExport = new RegExp(`^\\s*export\\s*\\{\\s*declaredTypes\\s*,?\\s*\\}\\s*from\\s*['"]${placeholder}['"]`, 'm');

export function isTableSource(text: string): boolean {
  return text.includes(placeholder) && reExport.test(text);
}

/** A numeric enum also maps each number back to its name, and those names are not members. */
export function enumMembers<Value>(entries: Readonly<Record<string, Value>>): Value[] {
  const isReverseEntry = (key: string, name: Value): boolean =>
    typeof name === 'string' && typeof entries[name] === 'number' && String(entries[name]) === key;
  return Object.entries(entries).flatMap(([key, value]) => (isReverseEntry(key, value) ? [] : [value]));
}

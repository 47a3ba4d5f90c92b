import { decode, encode } from '@jridgewell/sourcemap-codec';

/** A rollup plugin that thins source maps to the precision of lines: columns would weigh half as much as the code. */
export function lineMaps() {
  const startsLine = ([, file, line], index, all) => file !== all[index - 1]?.[1] || line !== all[index - 1]?.[2];
  return {
    name: 'line-maps',
    generateBundle(_, files) {
      for (const file of Object.values(files).filter(({ fileName }) => fileName.endsWith('.map'))) {
        const map = JSON.parse(file.source);
        const lines = decode(map.mappings).map((segments) => segments.filter(startsLine));
        const mappings = encode(lines.map((segments) => segments.map((segment) => segment.slice(0, 4))));
        file.source = JSON.stringify({ ...map, names: [], sourcesContent: undefined, mappings });
      }
    },
  };
}

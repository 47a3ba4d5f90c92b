import { expect, it } from '@jest/globals';
import { keysWrittenBy, onlyAddsKeys } from './pipe-source.js';

/** From text, since a coverage run would rewrite a function's source. */
const writes = (source: string) => keysWrittenBy(new Function(`return { ${source} }`)()).includes('tenant');

it.each([
  'transform(body) { body.tenant = this.request.user.tenant; return body; }',
  'async transform(body, metadata) { return { ...body, tenant: await this.user.tenant }; }',
  'transform(body) { const { tenant } = this.user; const { id, ...rest } = body; return { ...rest, tenant }; }',
  'transform(body) { return { text: body.text, tenant: 7 }; }',
  'transform: (body) => Object.assign(body, { tenant: 7 })',
  'transform: e=>({...e,tenant:7})',
  'transform: async e=>(e.tenant=7,e)',
  'transform(body) { return { ...body, owner: this.find({ id: 1 }), tenant: 7 }; }',
  'transform(body) { return toInstance(Note, { ...body, tenant: 7 }); }',
  'transform(body) { body.tenant = 7; return { ...body, tags: [...body.tags] }; }',
  'transform(body) { const note = { ...body, tenant: 7 }; return { ...note, text: body.text }; }',
])('sees the key in %s', (source) => expect(writes(source)).toBe(true));

it.each([
  'transform(body) { if (!body.tenant) body.tenant = 7; return body; }',
  'transform(body) { body.tenant ??= 7; return body; }',
  'transform(body) { return { tenant: 7, ...body }; }',
  'transform(body) { const { tenant } = body; return { ...body, tenant }; }',
  'transform(body) { const data = JSON.parse(body.data); return { ...data, tenant: data?.tenant ?? 7 }; }',
  'transform(body) { const data = JSON.parse(body.data); if (this.isOn) data.tenant = 7; return data; }',
  'transform(body) { if (body.tenant === 7) throw new Error(); return body; }',
  'transform({ tenant, ...rest }) { return { ...rest, tenant: tenant.trim() }; }',
  "transform(body) { return { ...body, tenant: body['tenant'].trim() }; }",
  'async transform(body) { const dto = body; return { ...body, owner: await this.find({ tenant: dto.tenant }) }; }',
  'transform(body) { body.tenant = 7; return { ...body, ...body.data }; }',
  'transform(body) { body.tenant = 7; return Object.assign(body, body.data); }',
  'transform(body) { const note = { ...body, tenant: 7 }; return { ...note, ...body.data }; }',
])('does not trust the key in %s', (source) => expect(writes(source)).toBe(false));

it.each([
  ['body.author.tenant = 7;', ['author.tenant']],
  ['for (const tag of body.tags ?? []) tag.tenant = 7;', ['tags.tenant']],
  ['body.post?.tags?.forEach((tag) => { tag.by.tenant = 7; });', ['post.tags.by.tenant']],
  ['if (!body.author.tenant) body.author.tenant = 7;', []],
  ['body.author.tenant = 7; body = { ...body, ...body.data };', []],
  ['for (const tag of this.tags) tag.tenant = 7;', []],
])('sees the paths of the nested keys in %s', (statement, paths) =>
  expect(keysWrittenBy({ transform: new Function('body', `${statement} return body;`) })).toEqual(paths),
);

const onlyAdds = (source: string) => onlyAddsKeys(new Function(`return { ${source} }`)());

it.each([
  'transform(body) { return { ...body, ...this.scope.body }; }',
  "async transform(body, { type }) { if (!body || typeof body !== 'object') return body; return { ...body, ...scope }; }",
  'transform(body) { Object.assign(body, this.scope()); return body; }',
  'transform(body) { body[this.key] = 7; return body; }',
  'transform: (body) => Object.assign({}, body, scope)',
  'transform: $=>({...$,...scope})',
])('sees that this only adds keys: %s', (source) => expect(onlyAdds(source)).toBe(true));

it.each([
  'transform(body) { return { ...body, ...body.data }; }',
  'transform(body) { return { ...body, ...this.scopeOf(body) }; }',
  'transform(body) { return rename({ ...body, ...scope }); }',
  'transform(body) { const all = Object.assign(body, scope); all.role = all.r; return all; }',
  'transform(body) { body[body.key] = 7; return body; }',
  'transform(body) { if (!body.token) throw new Error(); return body; }',
  'transform(body) { return { ...body, ...arguments[0].data }; }',
  'transform({ data }) { return data; }',
  'transform(...args) { return args[0].data; }',
  'transform: String.bind(null)',
])('sees that this may read its input: %s', (source) => expect(onlyAdds(source)).toBe(false));

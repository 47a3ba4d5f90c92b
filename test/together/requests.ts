import { type Setup, settingFor } from './setups.js';

/** The body of a success, the field that a 400 must name, or another status. */
export type Answer = { readonly gives: unknown } | { readonly refuses: string } | { readonly status: number };

/** `request` is such as `'POST /users'`. A `FormData` is sent as it is, and any other body as JSON. */
export type Row = readonly [request: string, body: unknown, answer: Answer];

/** Some classes of the folder `app`, by name, with the requests that they answer. */
export interface Part {
  readonly needs?: (setup: Setup) => boolean;
  readonly controllers: readonly string[];
  readonly providers?: readonly string[];
  readonly entities?: readonly string[];
  readonly rows: (setup: Setup) => readonly Row[];
}

const gives = (body: unknown): Answer => ({ gives: body });
const refuses = (field: string): Answer => ({ refuses: field });
const succeeds: Answer = { status: 200 };
const serverFault: Answer = { status: 500 };

/** For a handler that returns its input, and is sent the unknown key `isAdmin` as well. */
function withUnknownKey(request: string, known: object, setup: Setup, added = {}): Row {
  const sent = { ...known, isAdmin: true };
  const answers = {
    keep: gives({ ...sent, ...added }),
    strip: gives({ ...known, ...added }),
    reject: refuses('isAdmin'),
  };
  return [request, sent, answers[settingFor('input', setup)]];
}

function form(width: string, name = 'me.png', content = 'pixels') {
  const body = new FormData();
  body.append('width', width);
  if (name) body.append('file', new Blob([content]), name);
  return body;
}

const json = (value: unknown) => encodeURIComponent(JSON.stringify(value));
const ada = { name: 'Ada', password: 'long enough' };
const mail = { email: 'ada@example.com' };

export const parts: readonly Part[] = [
  {
    controllers: ['ArticlesController'],
    providers: ['Articles'],
    entities: ['User', 'Article'],
    rows: (setup) => [
      ['POST /users', { ...ada, name: ' Ada ' }, gives(ada)],
      ['POST /users', { ...ada, password: 'short' }, refuses('password')],
      ['POST /users', { ...ada, name: { any: 'thing' } }, refuses('name')],
      withUnknownKey('POST /users', ada, setup),
      ['GET /me', undefined, succeeds],

      ['POST /me/avatar', form('64'), gives({ width: 64, size: 6 })],
      ['POST /me/avatar', form('wide'), refuses('width')],
      ['POST /me/avatar', form('64', 'me.exe'), refuses('originalname')],
      ['POST /me/avatar', form('64', ''), refuses('file')],

      ['POST /articles', { title: 'Second' }, { status: 201 }],
      ['POST /articles', { title: 'Third', summary: null }, { status: 201 }],
      ['POST /articles', { title: ' ' }, refuses('title')],
      ['POST /articles', { title: 'a', summary: 1 }, refuses('summary')],

      ['POST /previews', { title: 'a' }, gives({ title: 'a', tenant: 'acme' })],
      ['POST /previews', {}, refuses('title')],
      withUnknownKey('POST /previews', { title: 'a' }, setup, { tenant: 'acme' }),

      ['POST /imports', [{ width: '5' }, { width: '0' }, {}], gives({ widths: [5, 'width', 'width'] })],

      ['GET /articles', undefined, gives({ limit: 20 })],
      [`GET /articles?limit=5&filter=${json({ author: 1 })}`, undefined, gives({ limit: 5, filter: { author: 1 } })],
      [`GET /articles?filter=${json({ author: 'me' })}`, undefined, refuses('author')],
      ['GET /articles?limit=51', undefined, refuses('limit')],

      ['PATCH /articles/1', { summary: 'Short' }, succeeds],
      ['PATCH /articles/1', {}, succeeds],
      ['PATCH /articles/1', { title: '' }, refuses('title')],

      ['POST /articles/1/rank?to=3', undefined, { status: 201 }],
      ['POST /articles/1/rank?to=6', undefined, refuses('rank')],
      ['POST /articles/1/rank?to=high', undefined, refuses('to')],
      ...(setup.subscriber ? [['POST /articles/1/rank?to=-1', undefined, refuses('rank')] as const] : []),

      // An article has more properties than a headline.
      [
        'GET /articles/1/shout',
        undefined,
        settingFor('services', setup) === 'reject' ? refuses('summary') : gives({ text: 'FIRST' }),
      ],
      [
        'GET /articles/1/headline',
        undefined,
        { keep: succeeds, reject: serverFault, strip: gives({ id: 1, title: 'First' }) }[settingFor('results', setup)],
      ],
      ['GET /broken-headline', undefined, serverFault],
    ],
  },
  {
    controllers: ['TitlesController'],
    providers: ['ArticleLoader', 'UnusedTitle', 'SlugsProvider'],
    rows: ({ requestContext }) => [
      ['PUT /titles/1', { title: 'First' }, gives({ slug: 'first', loadedAgain: !requestContext })],
      ['PUT /titles/1', { title: 'On trial' }, gives({ slug: 'on trial', loadedAgain: !requestContext })],
      ['PUT /titles/2', { title: 'First' }, { status: 409 }],
      ['PUT /titles/99', { title: '' }, { status: 404 }],
      ['PUT /titles/1', { title: '' }, refuses('title')],
      ['PUT /titles/1', { title: 'Too long for a slug' }, refuses('_title')],
      ['GET /imports?titles=a,,b', undefined, gives({ faults: [[], ['title'], []] })],
    ],
  },
  {
    needs: (setup) => setup.declaredTypes,
    controllers: ['CommentsController'],
    providers: ['Comments'],
    rows: (setup) => [
      ['POST /comments', { text: 'a', tags: ['b'] }, gives({ text: 'a', tags: ['b'] })],
      ['POST /comments', { text: { any: 'thing' } }, refuses('text')],
      withUnknownKey('POST /comments', { text: 'a' }, setup),
      ['POST /comments/many', [{ text: 'a' }], gives({ count: 1 })],
      ['POST /comments/many', [{ text: 'a', tags: [1] }], refuses('tags')],
      ['POST /comments/many?lie=many', [], serverFault],
      ['GET /comments?order=top&page=2', undefined, gives({ order: 'top', page: 2 })],
      ['GET /comments?order=worst', undefined, refuses('order')],
      // A return type alone is enough to strip, and too little to refuse.
      [
        'GET /comments/latest',
        undefined,
        gives([{ text: 'a', ...(settingFor('results', setup) !== 'strip' && { authorIp: '192.0.2.1' }) }]),
      ],
    ],
  },
  {
    needs: (setup) => setup.classValidator !== 'none',
    controllers: ['SubscriptionsController'],
    providers: ['Mailer'],
    entities: ['Reader'],
    rows: (setup) => [
      ['POST /subscriptions', { ...mail, note: null }, gives({ ...mail, note: null })],
      ['POST /subscriptions', { email: 'ada' }, refuses('email')],
      ['POST /subscriptions', { ...mail, address: { city: '' } }, refuses('city')],
      withUnknownKey('POST /subscriptions', mail, setup),
      // Binding marks the key that a pipe has added. The preset leaves this body to the pipes, so nothing marks it.
      [
        'POST /subscriptions/welcomed',
        mail,
        settingFor('services', setup) === 'reject' && setup.classValidator === 'preset'
          ? refuses('tenant')
          : gives({ ...mail, tenant: 'acme', to: mail.email }),
      ],
      ['POST /subscriptions/stored', mail, gives({ note: 'none' })],
      [
        'POST /subscriptions/stored',
        { ...mail, note: 'too long' },
        setup.subscriber ? refuses('note') : gives({ note: 'TOO LONG' }),
      ],
      // Only declared types make the columns known that have no constraint.
      [
        'POST /subscriptions/reminded',
        undefined,
        settingFor('services', setup) === 'reject' && !setup.declaredTypes ? refuses('id') : gives({ to: mail.email }),
      ],
      [`GET /subscriptions?near=${json({ city: 'Oslo' })}`, undefined, gives({ near: { city: 'Oslo' } })],
      [`GET /subscriptions?near=${json({ city: 1 })}`, undefined, refuses('city')],
    ],
  },
  {
    needs: (setup) => setup.validateHandlers === 'all',
    controllers: ['DraftsController'],
    rows: (setup) => [
      ['POST /drafts', { title: 'a' }, gives({ title: 'a' })],
      ['POST /drafts', { title: 1 }, refuses('title')],
      withUnknownKey('POST /drafts', { title: 'a' }, setup),
    ],
  },
];

import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { defineConstraint, Positive, Returns, Size, Validated, ValidationModule } from 'nestjs-method-validation';
import { toSoapFault } from 'nestjs-method-validation/soap';
import * as soap from 'soap';
import { RecordingLogger } from '../transports/support/harness.js';

@Injectable()
class TopicRepository {
  ids = new Set<number>();
  async exists(id: number) {
    if (id === 13) throw new Error('connection lost');
    return this.ids.has(id);
  }
}

@Injectable()
class TopicExistsValidator {
  constructor(private readonly topics: TopicRepository) {}
  isValid(id: number) {
    return this.topics.exists(id);
  }
}

const TopicExists = defineConstraint({
  name: 'TopicExists',
  message: '{validatedValue} is not a topic',
  validatedBy: TopicExistsValidator,
});

@Injectable()
@Validated()
class Topics {
  constructor(private readonly topics: TopicRepository) {}

  @Returns(Positive())
  async remove(@TopicExists() topicId: number, @Size({ max: 5, message: '{validatedValue}' }) _reason?: string) {
    this.topics.ids.delete(topicId);
    return this.topics.ids.size;
  }
}

const wsdl = 'test/scenarios/fixtures/topics.wsdl';

const VERSIONS = {
  '1.1': {
    client: (detail) => ({
      status: 500,
      fault: { faultcode: 'soap:Client', faultstring: 'Validation failed', detail },
    }),
    server: { status: 500, fault: { faultcode: 'soap:Server', faultstring: 'Internal server error' } },
  },
  '1.2': {
    client: (Detail) => ({
      status: 400,
      fault: { Code: { Value: 'soap:Sender' }, Reason: reason('Validation failed'), Detail },
    }),
    server: { status: 500, fault: { Code: { Value: 'soap:Receiver' }, Reason: reason('Internal server error') } },
  },
};

function reason($value: string) {
  return { Text: { attributes: { 'xml:lang': 'en' }, $value } };
}

describe.each(['1.1', '1.2'] as const)('a SOAP %s service', (version) => {
  const expected = VERSIONS[version];
  const logger = new RecordingLogger();
  let app, client, repository: TopicRepository;

  beforeAll(async () => {
    const module = await Test.createTestingModule({
      imports: [ValidationModule.forRoot({ messages: { de: { TopicExists: '{validatedValue} ist kein Thema' } } })],
      providers: [Topics, TopicRepository, TopicExistsValidator],
    }).compile();
    app = module.createNestApplication({ logger });
    await app.listen(0, '127.0.0.1');
    repository = app.get(TopicRepository);

    async function deleteTopic({ topicId, reason }, _callback, _headers, request) {
      try {
        return { remaining: await app.get(Topics).remove(Number(topicId), reason) };
      } catch (error) {
        throw toSoapFault(error, { version, acceptLanguage: request.headers['accept-language'] });
      }
    }

    const forceSoap12Headers = version === '1.2';
    const services = { TopicService: { TopicPort: { deleteTopic } } };
    const xml = readFileSync(wsdl, 'utf8');
    await new Promise((callback) =>
      soap.listen(app.getHttpServer(), { path: '/topics', services, xml, forceSoap12Headers, callback }),
    );
    client = await soap.createClientAsync(wsdl, { endpoint: `${await app.getUrl()}/topics`, forceSoap12Headers });
  });
  afterAll(() => app.close());
  beforeEach(() => {
    repository.ids = new Set([1, 2]);
    logger.entries = [];
  });

  const call = (input, headers = {}) => client.deleteTopicAsync(input, { proxy: false }, headers);
  const failure = (input, headers?) =>
    call(input, headers).then(
      () => Promise.reject(new Error('The call passed')),
      (error) => error,
    );
  const faultOf = ({ response, root }) => ({ status: response.status, fault: root.Envelope.Body.Fault });

  it('deletes a topic that exists', async () => {
    expect((await call({ topicId: 1 }))[0]).toEqual({ remaining: 1 });
  });

  it('answers topic 99 with a client fault that names topicId', async () => {
    const violation = { element: 'topicId', message: '99 is not a topic' };
    expect(faultOf(await failure({ topicId: 99 }))).toEqual(expected.client({ violation }));
    expect([...repository.ids]).toEqual([1, 2]);
  });

  it("keeps the detail's entries out of the envelope's namespace", async () => {
    const { body } = await failure({ topicId: 99 });
    expect(body).toMatch(/etail><violation><element>topicId<\/element><message>[^<]+<\/message><\/violation><\//);
    expect(body).not.toContain('xmlns="');
  });

  it("lists each violation, in the client's language", async () => {
    const violation = [
      { element: 'topicId', message: '99 ist kein Thema' },
      { element: '_reason', message: 'too old' },
    ];
    const error = await failure({ topicId: 99, reason: 'too old' }, { 'Accept-Language': 'de' });
    expect(faultOf(error)).toEqual(expected.client({ violation }));
  });

  it('keeps XML in a message as text', async () => {
    const message = '</message><injected/> & "quoted"';
    const error = await failure({ topicId: 1, reason: message });
    expect(faultOf(error)).toEqual(expected.client({ violation: { element: '_reason', message } }));
  });

  it('hides and logs a bad return value', async () => {
    repository.ids = new Set([1]);
    expect(faultOf(await failure({ topicId: 1 }))).toEqual(expected.server);
    expect(logger.lines).toEqual([
      'error: Invalid return value in Topics: remove.<return value>: must be greater than 0',
    ]);
  });

  it('hides and logs the failure of a validator', async () => {
    expect(faultOf(await failure({ topicId: 13 }))).toEqual(expected.server);
    expect(logger.lines).toEqual(['error: A SOAP operation failed']);
    expect(logger.entries[0].details[0]).toContain('connection lost');
  });
});

import { expect, it } from '@jest/globals';
import { ConstraintViolationException } from 'nestjs-method-validation';
import { createClientAsync } from 'soap';
import { toSoapFault } from './index.js';

const exception = (message: string, truncated = false) => {
  const violation = {
    code: 'X',
    path: 'id',
    segments: ['id'],
    message,
    messageTemplate: '',
    params: {},
    invalidValue: 1,
  };
  return new ConstraintViolationException([violation], { truncated });
};

it.each([
  ['<a b="c">&amp;', '&lt;a b=&quot;c&quot;&gt;&amp;amp;'],
  ['<![CDATA[]]><injected/><![CDATA[]]>', '&#60;![CDATA[]]&#62;&#60;injected/&#62;&#60;![CDATA[]]&#62;'],
  ['a\u0000\u001b\ud800\uffff🍵', 'a\ufffd\ufffd\ufffd\ufffd🍵'],
])('has the soap package write %j as text', async (message, xml) => {
  const { wsdl }: any = await createClientAsync('test/scenarios/fixtures/topics.wsdl');
  const { detail } = toSoapFault(exception(message)).Fault;
  expect(wsdl.objectToDocumentXML('detail', detail)).toBe(
    `<detail><violation><element>id</element><message>${xml}</message></violation></detail>`,
  );
});

it("marks a capped fault, and uses the server's envelope prefix", () => {
  expect(toSoapFault(exception('no', true), { envelopeKey: 'env' }).Fault).toEqual({
    faultcode: 'env:Client',
    faultstring: 'Validation failed',
    detail: { violation: [{ element: 'id', message: 'no' }], truncated: true },
    statusCode: 500,
  });
});

it("lets a program read a 1.2 fault's entries by their plain names", () => {
  const { Detail }: any = toSoapFault(exception('no', true), { version: '1.2' }).Fault;
  const [{ element, message }] = Detail.violation;
  expect([element, message, Detail.truncated]).toEqual(['id', 'no', true]);
  expect(Object.keys(Detail)).toEqual(['::violation', ':truncated']);
});

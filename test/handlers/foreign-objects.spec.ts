import { expect, it } from '@jest/globals';
import { Body, Controller, Injectable, Post, UploadedFile, UseInterceptors } from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import mongoose from 'mongoose';
import { createValidator, Max, NotBlank, Rules, Validated } from 'nestjs-method-validation';
import { record, serve } from './support.js';

class Caption {
  @NotBlank() text: string;
}

it("the module's 'reject' spares an uploaded file, also in a service, but not the fields beside it", async () => {
  const small = Rules<{ size: number }>({ size: Max(3) });
  @Injectable()
  @Validated()
  class Store {
    keep(@small file: object) {
      return record(Reflect.get(file, 'originalname'));
    }
  }
  @Controller()
  @Validated()
  class Photos {
    constructor(private readonly store: Store) {}

    @Post()
    @UseInterceptors(FileInterceptor('photo'))
    add(@UploadedFile() @small photo: object, @Body() _caption: Caption) {
      return this.store.keep(photo);
    }
  }
  const options = { unknownProperties: 'reject' } as const;
  const { app, send } = await serve('Express', { controllers: [Photos], providers: [Store], options });
  const upload = (content: string, ...names: string[]) => {
    const body = new FormData();
    body.append('photo', new File([content], 'a.txt'));
    for (const name of names) body.append(name, 'a');
    return send('/', { method: 'POST', body });
  };
  try {
    expect(await upload('abc', 'text')).toEqual(['a.txt']);
    expect(await upload('abcd', 'text', 'admin')).toEqual([
      expect.stringMatching(/photo\.size: /),
      expect.stringMatching(/^body admin: /),
    ]);
  } finally {
    await app.close();
  }
});

it("the validator's 'reject' spares the internals of a Mongoose document", () => {
  const Model = mongoose.model('Caption', new mongoose.Schema({ text: String }));
  const validator = createValidator({ unknownProperties: 'reject' });
  const pathsOf = (text: string) =>
    validator.validateSync(new Model({ text }), { type: Caption }).map(({ path }) => path);
  expect([pathsOf('a'), pathsOf(' ')]).toEqual([[], ['text']]);
});

import { unlink } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import { markRejected } from '../nest-internals/requests.js';

interface UploadedFile {
  readonly path?: unknown;
  readonly destination?: unknown;
}

export interface UploadRequest {
  /** Only Express sets this. */
  readonly res?: ServerResponse;
  readonly file?: UploadedFile;
  readonly files?: readonly UploadedFile[] | Readonly<Record<string, readonly UploadedFile[]>>;
}

export function uploadsOf({ file, files }: UploadRequest): (UploadedFile | undefined)[] {
  return [file, ...Object.values(files ?? {}).flat()];
}

/** Removes the files of a refused request once it is answered, since an exception filter may still read them. */
export function discardUploads(request: UploadRequest): void {
  markRejected(request);

  // Files that multer wrote to disk are also removed here, since older versions of Nest ignore that mark.
  const paths = uploadsOf(request).flatMap((file) =>
    typeof file?.path === 'string' && file.destination ? [file.path] : [],
  );
  if (paths.length === 0 || !request.res) return;
  finished(request.res, () => {
    // The file may be gone already, and the request has failed either way.
    for (const path of paths) unlink(path, () => undefined);
  });
}

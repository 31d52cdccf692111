// As much of S3 as Kerf uses, for what a real server cannot be made to do. It checks no signature; Ceph's tests do.
import { buffer } from 'node:stream/consumers';
import { etagOf, sendFile, startWebServer } from './web-server.js';

const MODIFIED = new Date('2026-03-02T00:00:00Z');

export const sendError = (response, status, code, more = '') =>
  response.writeHead(status).end(`<Error><Code>${code}</Code>${more}</Error>`);

/** Every service that a client could ask, instance metadata included, is at `url`. */
export const awsVariables = (url) => ({
  AWS_ENDPOINT_URL: url,
  AWS_EC2_METADATA_SERVICE_ENDPOINT: url,
  AWS_ACCESS_KEY_ID: 'made-up-key',
  AWS_SECRET_ACCESS_KEY: 'made-up-secret',
});

function listing(objects, query, pageSize) {
  const prefix = query.get('prefix');
  const nameOf = (key) => (query.has('delimiter') ? prefix + /^[^/]*\/?/.exec(key.slice(prefix.length))[0] : key);
  const names = [...new Set([...objects.keys()].filter((key) => key.startsWith(prefix)).map(nameOf))].sort();
  const from = Number(query.get('continuation-token') ?? 0);
  const until = from + Number(query.get('max-keys') ?? pageSize);
  const items = names.slice(from, until).map((name) => {
    const encoded = encodeURIComponent(name).replaceAll('%20', '+');
    if (query.has('delimiter') && name.endsWith('/') && name !== prefix)
      return `<CommonPrefixes><Prefix>${encoded}</Prefix></CommonPrefixes>`;
    const content = objects.get(name);
    const stat = `<Size>${Buffer.byteLength(content)}</Size><LastModified>${MODIFIED.toISOString()}</LastModified>`;
    return `<Contents><Key>${encoded}</Key>${stat}<ETag>${etagOf(content)}</ETag></Contents>`;
  });
  const next = `<IsTruncated>${until < names.length}</IsTruncated><NextContinuationToken>${until}</NextContinuationToken>`;
  return `<ListBucketResult><EncodingType>url</EncodingType>${next}${items.join('')}</ListBucketResult>`;
}

/** Serves the bucket `logs`. A request for which `s3.intercept` returns something is left to it. */
export async function startS3(cleanUp, contents = {}, { pageSize = 2 } = {}) {
  const objects = new Map(Object.entries(contents));
  const uploads = new Map();
  const s3 = { objects, uploads, intercept: () => null };

  function write({ method }, response, { key, query, body }) {
    const id = query.get('uploadId');
    if (query.has('uploads')) {
      uploads.set(key, []);
      return response.end(`<InitiateMultipartUploadResult><UploadId>${key}</UploadId></InitiateMultipartUploadResult>`);
    }
    if (method === 'PUT') {
      if (id) uploads.get(id)[query.get('partNumber') - 1] = body;
      else objects.set(key, body);
      return response.writeHead(200, { etag: etagOf(body) }).end();
    }
    if (method === 'POST') objects.set(key, Buffer.concat(uploads.get(id)));
    uploads.delete(id);
    return response.end(
      method === 'POST' ? `<CompleteMultipartUploadResult><Key>${key}</Key></CompleteMultipartUploadResult>` : '',
    );
  }

  async function answer(request, response) {
    const [, bucket, path, search] = /^\/([^/?]*)\/?([^?]*)(.*)/.exec(request.url);
    const asked = { key: decodeURIComponent(path), query: new URLSearchParams(search), body: await buffer(request) };
    if (s3.intercept(request, response, asked)) return;
    if (bucket !== 'logs') sendError(response, 404, 'NoSuchBucket');
    else if (request.method !== 'GET' && request.method !== 'HEAD') write(request, response, asked);
    else if (asked.key === '') response.end(listing(objects, asked.query, pageSize));
    else if (!objects.has(asked.key)) sendError(response, 404, 'NoSuchKey');
    else {
      const content = objects.get(asked.key);
      sendFile(request, response, content, {
        headers: { etag: etagOf(content), 'last-modified': MODIFIED.toUTCString() },
      });
    }
  }

  // A client that is stopped breaks off its request.
  const server = await startWebServer(cleanUp, (request, response) =>
    answer(request, response).catch(() => response.destroy()),
  );
  return Object.assign(s3, server, { variables: awsVariables(server.url) });
}

import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { KerfError } from '../../../../../shared/errors.ts';
import type { CertificateFiles } from '../../../../../shared/api/syslog-model.ts';
import { describeFileError } from '../../../io/system/file-errors.ts';

function readPem(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw describeFileError(error, 'read', path!);
  }
}

/** Node would take any file for a list of authorities, and then trust nobody. */
function readCertificate(path: string | undefined): Buffer | undefined {
  const pem = readPem(path);
  try {
    if (pem) void new X509Certificate(pem.toString());
    return pem;
  } catch {
    throw new KerfError('failure', `${path} holds no certificate. Give a PEM file with "BEGIN CERTIFICATE" in it.`);
  }
}

/** Reads the files, and checks that they can be used together. */
export function readCertificates({ ca, cert, key }: CertificateFiles): SecureContextOptions {
  if ((cert === undefined) !== (key === undefined))
    throw new KerfError('usage', 'A certificate and its key go together. Give both.');
  const options = { ca: readCertificate(ca), cert: readCertificate(cert), key: readPem(key) };
  try {
    createSecureContext(options);
  } catch {
    throw new KerfError('failure', `${key} is not the key of ${cert}. Give its key as a PEM file with no passphrase.`);
  }
  // What the user names is trusted, be it a root, an intermediate authority or the peer's own certificate.
  return { ...options, minVersion: 'TLSv1.2', allowPartialTrustChain: ca !== undefined };
}

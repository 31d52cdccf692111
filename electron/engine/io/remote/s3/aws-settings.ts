// Where a bucket is, by the variables and files that AWS's own tools read. The SDK's resolvers are not used, since they
// fall back on instance metadata.
import { readFileSync } from 'node:fs';
import { loadSharedConfigFiles } from '@smithy/core/config';
import { KerfError } from '../../../../../shared/errors.ts';
import { describeFileError } from '../../system/file-errors.ts';

export type Profile = Record<string, string | undefined>;

export interface AwsSettings {
  profileName: string;
  /** By name. */
  profiles: Record<string, Profile | undefined>;
  region: string;
  /** Null for Amazon's own. */
  endpoint: URL | null;
  addressingStyle: string | undefined;
  /** The certificates to trust in place of the usual ones. */
  authorities: Buffer | undefined;
}

/** A region becomes part of a host name. */
export const isRegion = (text: string): boolean => /^[\w-]+$/.test(text);

function parseEndpoint(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new KerfError('failure', 'The S3 endpoint is not a URL. Write AWS_ENDPOINT_URL like https://s3.example.com.');
}

function readAuthorities(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw describeFileError(error, 'read', `the CA bundle ${path}`);
  }
}

export async function readAwsSettings(): Promise<AwsSettings> {
  const { env } = process;
  const { configFile, credentialsFile } = await loadSharedConfigFiles({ ignoreCache: true });
  const names = Object.keys({ ...configFile, ...credentialsFile });
  const profiles = Object.fromEntries(names.map((name) => [name, { ...configFile[name], ...credentialsFile[name] }]));
  const profileName = env.AWS_PROFILE || 'default';
  if (profileName !== 'default' && !names.includes(profileName))
    throw new KerfError('failure', `There is no AWS profile "${profileName}". Check AWS_PROFILE and ~/.aws/config.`);
  const profile: Profile = profiles[profileName] ?? {};
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || profile.region || 'us-east-1';
  if (!isRegion(region)) throw new KerfError('failure', `"${region}" is not an AWS region. Write it like eu-west-1.`);
  const ofService = configFile[`services.${profile.services}`]?.['s3.endpoint_url'];
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || ofService || profile.endpoint_url;
  const bundle = env.AWS_CA_BUNDLE || profile.ca_bundle;
  return {
    profileName,
    profiles,
    region,
    endpoint: endpoint ? parseEndpoint(endpoint) : null,
    addressingStyle: profile['s3.addressing_style'],
    authorities: bundle ? readAuthorities(bundle) : undefined,
  };
}

/** The bucket is named in the host where Amazon's certificate covers that, and elsewhere only if the profile asks. */
export function locateBucket(
  bucket: string,
  { region, endpoint, addressingStyle }: Pick<AwsSettings, 'region' | 'endpoint' | 'addressingStyle'>,
): { origin: string; root: string } {
  const domain = region.startsWith('cn-') ? 'amazonaws.com.cn' : 'amazonaws.com';
  const { protocol, host, pathname } = endpoint ?? new URL(`https://s3.${region}.${domain}`);
  const wantsHost = endpoint ? addressingStyle === 'virtual' : addressingStyle !== 'path';
  const base = pathname.replace(/\/$/, '');
  return wantsHost && /^[a-z\d][a-z\d-]*$/.test(bucket)
    ? { origin: `${protocol}//${bucket}.${host}`, root: base }
    : { origin: `${protocol}//${host}`, root: `${base}/${bucket}` };
}

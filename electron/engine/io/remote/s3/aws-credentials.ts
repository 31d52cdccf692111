// Finds credentials with AWS's own providers, but not through its default chain, which ends at instance metadata.
import { KerfError } from '../../../../../shared/errors.ts';
import type { HttpClient } from '../../network/http-client.ts';
import { UnreachableError } from '../base/transport.ts';
import { describeRequestError } from '../http/request-errors.ts';
import type { AwsSettings, Profile } from './aws-settings.ts';

export interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
}

/** `origin` tells the user where to look if they are refused. */
export type FoundCredentials = Credentials & { origin: string };

interface SdkRequest {
  protocol: string;
  hostname: string;
  port?: number;
  method: string;
  path: string;
  query?: Record<string, string>;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

const CREDENTIAL_KEY =
  /^(aws_access_key_id|role_arn|credential_(process|source)|sso_(session|start_url)|login_session)$/;

const mayAskMetadata = (): boolean =>
  /^(1|true)$/i.test(process.env.KERF_AWS_METADATA ?? '') && process.env.AWS_EC2_METADATA_DISABLED !== 'true';

/** A profile may take its credentials from another, and that from a third. */
function profileChain({ profiles, profileName }: AwsSettings): Profile[] {
  const chain = new Set<Profile>();
  for (let next = profiles[profileName]; next && !chain.has(next); next = profiles[next.source_profile ?? ''])
    chain.add(next);
  return [...chain];
}

/** What the providers need to reach STS and SSO through Kerf's client, and so through the user's proxy. */
function providerOptions({ region, profileName }: AwsSettings, client: HttpClient) {
  async function handle({ protocol, hostname, port, method, path, query, headers, body }: SdkRequest) {
    const url = new URL(`${protocol}//${hostname}${port ? `:${port}` : ''}${path}`);
    url.search = new URLSearchParams(query).toString();
    const reply = await client.request(url, { method, headers, body }).catch((error: unknown) => {
      throw describeRequestError(error, `Cannot get AWS credentials from ${url.host}`, 'AWS_CA_BUNDLE');
    });
    return { response: { statusCode: reply.status, headers: reply.headers, body: reply.body } };
  }
  return {
    // Without a region, or in the defaults mode `auto`, a provider's client would ask instance metadata where it runs.
    init: {
      profile: profileName,
      ignoreCache: true,
      clientConfig: { defaultsMode: 'standard', requestHandler: { handle } },
    },
    caller: { callerClientConfig: { region: async () => region } },
  };
}

/** The SDK would warn that its later releases need a later Node, which does not concern the user of a bundled one. */
async function loadQuietly<Provider>(loading: Promise<Provider>): Promise<Provider> {
  const [{ state }, provider] = await Promise.all([import('@aws-sdk/core/client'), loading]);
  state.warningEmitted = true;
  return provider;
}

async function fromMetadata(): Promise<Credentials> {
  const { AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: relative, AWS_CONTAINER_CREDENTIALS_FULL_URI: full } = process.env;
  if (relative || full) return (await import('@aws-sdk/credential-provider-http')).fromHttp({})();
  return (await import('@smithy/credential-provider-imds')).fromInstanceMetadata()();
}

function chooseProvider(settings: AwsSettings, client: HttpClient): [string, () => Promise<Credentials>] | null {
  const { env } = process;
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env;
  if (accessKeyId && secretAccessKey)
    return [
      'the environment',
      async () => ({ accessKeyId, secretAccessKey, sessionToken: env.AWS_SESSION_TOKEN || undefined }),
    ];
  if (accessKeyId || secretAccessKey)
    throw new KerfError(
      'failure',
      'Only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set. Set both, or neither.',
    );
  const { init, caller } = providerOptions(settings, client);
  const chain = profileChain(settings);
  if (Object.keys(chain[0] ?? {}).some((key) => CREDENTIAL_KEY.test(key))) {
    const origin = `the profile "${settings.profileName}"`;
    if (!mayAskMetadata() && chain.some(({ credential_source: source }) => source && source !== 'Environment'))
      throw new KerfError(
        'failure',
        `The credentials of ${origin} come from instance metadata. Set KERF_AWS_METADATA=1 to allow that.`,
      );
    return [origin, async () => (await loadQuietly(import('@aws-sdk/credential-provider-ini'))).fromIni(init)(caller)];
  }
  if (env.AWS_WEB_IDENTITY_TOKEN_FILE) {
    const load = () => loadQuietly(import('@aws-sdk/credential-provider-web-identity'));
    return ['AWS_WEB_IDENTITY_TOKEN_FILE', async () => (await load()).fromTokenFile(init)(caller)];
  }
  return mayAskMetadata() ? ['instance metadata', fromMetadata] : null;
}

/** Null if the user has none, which is enough for a public bucket. */
export async function findCredentials(settings: AwsSettings, client: HttpClient): Promise<FoundCredentials | null> {
  const [origin, provide] = chooseProvider(settings, client) ?? [];
  if (!origin || !provide) return null;
  try {
    return { ...(await provide()), origin };
  } catch (error) {
    if (error instanceof UnreachableError) throw error;
    const { message } = error as Error;
    // That message would quote the command and its output.
    const cause = message.startsWith('Command failed') ? 'its credential_process failed. Run it to see why' : message;
    throw new KerfError('failure', `Cannot get AWS credentials from ${origin}: ${cause.replace(/\.?\s*$/, '.')}`);
  }
}

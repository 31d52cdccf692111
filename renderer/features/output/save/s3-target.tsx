import type { SaveTarget } from '../../../platform/host/host.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { exportSettings, takesGzip, type ExportSettings } from './export-settings.ts';

/** A bucket, or a prefix that ends with a slash, gets the slice's usual name. */
export function s3AddressOf({ s3Address, form: format, gzip }: ExportSettings, name: string): string {
  const address = s3Address.trim().replace(/^s3:\/\/[^/]+$/, '$&/');
  if (address.endsWith('/')) return address + name;
  return gzip && takesGzip(format) && !/\.gz$/i.test(address) ? `${address}.gz` : address;
}

export function s3TargetOf(choice: ExportSettings, name: string): SaveTarget {
  const path = s3AddressOf(choice, name);
  return { path, label: path, deliver: async () => {} };
}

export function S3Options({ choice: { toS3, s3Address, replaces, form: format } }: { choice: ExportSettings }) {
  return (
    <>
      <label className="export-option">
        <input type="checkbox" checked={toS3} onChange={() => exportSettings.change({ toS3: !toS3 })} />
        Save to S3
      </label>
      {toS3 && (
        <div className="export-s3">
          <span className="text-box">
            <TextInput
              aria-label="S3 address"
              placeholder="s3://bucket/prefix/"
              title="An address like s3://bucket/prefix/ or s3://bucket/name.log"
              required
              pattern="\s*s3://[^\/\s].*"
              value={s3Address}
              onText={(text) => exportSettings.change({ s3Address: text })}
            />
          </span>
          {format !== 'sqlite' && (
            <label className="export-option">
              <input
                type="checkbox"
                checked={replaces}
                onChange={() => exportSettings.change({ replaces: !replaces })}
              />
              Replace if it exists
            </label>
          )}
        </div>
      )}
    </>
  );
}

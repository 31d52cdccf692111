declare module 'pgpass' {
  /** Looks up a password in `~/.pgpass` or `PGPASSFILE`. */
  export default function pgpass(connection: object, done: (password?: string) => void): void;
}

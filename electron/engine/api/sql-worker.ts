// The entry point of a thread that runs DuckDB.
import { serveDatabase } from '../analysis/sql/worker/serve-database.ts';

serveDatabase();

// Every feature of the window. Importing its `register` module adds its commands, panels and state.
import '../features/layout/register.ts';

import '../features/table/columns/register.ts';
import '../features/table/context/register.ts';
import '../features/table/entry/register.ts';
import '../features/table/follow/register.ts';
import '../features/table/grid/register.tsx';
import '../features/table/row-menu/register.ts';
import '../features/table/sorted/register.ts';
import '../features/table/split/register.tsx';

import '../features/search/filter/register.ts';
import '../features/search/find/register.tsx';
import '../features/search/jump/register.tsx';
import '../features/search/range/register.ts';

import '../features/sources/format-editor/register.ts';
import '../features/sources/list/register.tsx';
import '../features/sources/open/register.ts';
import '../features/sources/parse-settings/register.ts';
import '../features/sources/prompts/register.ts';
import '../features/sources/remote/register.ts';
import '../features/sources/streams/register.ts';
import '../features/sources/syslog/register.ts';
import '../features/sources/time-zone/register.ts';
import '../features/sources/warnings/register.ts';

import '../features/analysis/fields/register.ts';
import '../features/analysis/patterns/register.ts';
import '../features/analysis/groups/register.ts';
import '../features/analysis/sql/register.ts';
import '../features/analysis/timeline/register.ts';
import '../features/analysis/chart/register.ts';
import '../features/analysis/waterfall/register.tsx';

import '../features/output/alerts/register.tsx';
import '../features/output/save/register.ts';
import '../features/output/send/register.tsx';

import '../features/workspace/bookmarks/register.ts';
import '../features/workspace/highlights/register.ts';
import '../features/workspace/palette/register.tsx';
import '../features/workspace/restore/register.tsx';
import '../features/workspace/saved-queries/register.ts';
import '../features/workspace/shortcuts/register.tsx';

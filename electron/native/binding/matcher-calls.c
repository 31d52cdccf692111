/* The functions that JavaScript calls to run programs over lines. */
#include <stdlib.h>

#include "../matcher/block-run.h"
#include "../matcher/copy-lines.h"
#include "calls.h"

/* What JavaScript holds a handle to. */
typedef struct {
  Matcher matcher;
  CachedPredicate *predicate_cache; /* NULL until it is used in a prefilter */
  double pass_rate;
} LoadedProgram;

static const napi_type_tag LOADED_TAG = {0x6b6572662d70726fu, 0x6772616d00000001u};

static void free_loaded(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  free(((LoadedProgram *)data)->matcher.program);
  free(((LoadedProgram *)data)->predicate_cache);
  free(data);
}

static LoadedProgram *loaded_argument(Call *call, size_t index) {
  napi_valuetype type = napi_undefined;
  bool is_ours = false;
  void *loaded = NULL;
  napi_typeof(call->env, call->values[index], &type);
  if (type == napi_external) napi_check_object_type_tag(call->env, call->values[index], &LOADED_TAG, &is_ours);
  if (!is_ours || napi_get_value_external(call->env, call->values[index], &loaded) != napi_ok) call->valid = false;
  return loaded;
}

/* The first three arguments: bytes, breaks, count. */
static Lines lines_arguments(Call *call) {
  Lines lines;
  size_t break_count;
  lines.bytes = array_argument(call, 0, napi_uint8_array, &lines.length);
  lines.breaks = array_argument(call, 1, napi_int32_array, &break_count);
  lines.count = number_argument(call, 2, (double)break_count - 1);
  return lines;
}

/* The first seven arguments: fd, size, offset, length, blockBytes, bytes, breaks. */
static BlockRun blocks_arguments(Call *call) {
  BlockRun blocks = {.window = &call->state->window, .kernels = call->state->kernels, .range = range_arguments(call)};
  blocks.block_bytes = number_argument(call, 4, (double)blocks.range.length);
  blocks.bytes = array_argument(call, 5, napi_uint8_array, &blocks.byte_capacity);
  blocks.breaks = array_argument(call, 6, napi_int32_array, &blocks.line_capacity);
  if (blocks.block_bytes == 0) call->valid = false, blocks.block_bytes = 1;
  return blocks;
}

/* Two arguments: times, kinds. */
static Headers headers_arguments(Call *call, size_t index, size_t count) {
  return (Headers){buffer_argument(call, index, napi_float64_array, count),
                   buffer_argument(call, index + 1, napi_uint8_array, count), NULL};
}

/* Seven arguments: texts, lengths, lines, spans, undecided, results, and an array of programs. */
static Prefilter prefilter_arguments(Call *call, size_t index, Literal *literals) {
  Prefilter prefilter = {0};
  search_arguments(call, index, literals, &prefilter.search);
  prefilter.lines = array_argument(call, index + 2, napi_int32_array, &prefilter.capacity);
  prefilter.spans = buffer_argument(call, index + 3, napi_int32_array, 2 * prefilter.capacity);
  prefilter.undecided = buffer_argument(call, index + 4, napi_uint8_array, prefilter.capacity);
  prefilter.results = buffer_argument(call, index + 5, napi_uint8_array, prefilter.capacity);
  uint32_t count = 0;
  if (napi_get_array_length(call->env, call->values[index + 6], &count) != napi_ok || count > MAX_CONDITIONS)
    call->valid = false;
  for (Call each = *call; call->valid && prefilter.condition_count < count;) {
    napi_get_element(call->env, call->values[index + 6], (uint32_t)prefilter.condition_count, each.values);
    LoadedProgram *loaded = loaded_argument(&each, 0);
    if (each.valid && !loaded->predicate_cache)
      loaded->predicate_cache = calloc(PREDICATE_SLOTS, sizeof(CachedPredicate));
    call->valid = each.valid && loaded->predicate_cache;
    if (call->valid)
      prefilter.conditions[prefilter.condition_count++] =
          (Condition){&loaded->matcher, loaded->predicate_cache, &loaded->pass_rate};
  }
  return prefilter;
}

/* Calls `function(request, conditionIndex, number, base)`. */
typedef struct {
  Callback callback;
  napi_env env;
  napi_value function;
} ScriptCallback;

static int call_script(const Callback *callback, Request request, size_t condition_index, size_t number) {
  const ScriptCallback *script = (const ScriptCallback *)callback;
  const double numbers[] = {request, (double)condition_index, (double)number, callback->base};
  napi_value values[4], receiver, result;
  napi_handle_scope scope;
  int32_t status = 0;
  if (napi_open_handle_scope(script->env, &scope) != napi_ok) return -1;
  for (size_t i = 0; i < 4; i++) napi_create_double(script->env, numbers[i], &values[i]);
  napi_get_undefined(script->env, &receiver);
  if (napi_call_function(script->env, receiver, script->function, 4, values, &result) != napi_ok)
    status = -1;
  else
    napi_get_value_int32(script->env, result, &status);
  napi_close_handle_scope(script->env, scope);
  return status;
}

static ScriptCallback callback_argument(Call *call, size_t index) {
  napi_valuetype type = napi_undefined;
  napi_typeof(call->env, call->values[index], &type);
  if (type != napi_function) call->valid = false;
  return (ScriptCallback){{call_script, 0}, call->env, call->values[index]};
}

/* loadProgram(code, tables, words) */
static napi_value load_program(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  ProgramSource text;
  text.code = array_argument(&call, 0, napi_int32_array, &text.code_length);
  text.tables = array_argument(&call, 1, napi_uint8_array, &text.tables_length);
  text.words = array_argument(&call, 2, napi_uint16_array, &text.words_length);
  LoadedProgram *loaded = call.valid ? calloc(1, sizeof *loaded) : NULL;
  if (!loaded) return throw_bad_argument(&call);
  napi_value handle = NULL;
  if (!(loaded->matcher.program = new_program(&text)) ||
      napi_create_external(env, loaded, free_loaded, NULL, &handle) != napi_ok) {
    free_loaded(env, loaded, NULL);
    return throw_bad_argument(&call);
  }
  napi_type_tag_object(env, handle, &LOADED_TAG);
  return handle;
}

/* cacheParsedLine(program, bytes, parsed) */
static napi_value add_to_cache(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  LoadedProgram *loaded = loaded_argument(&call, 0);
  size_t length;
  const uint8_t *bytes = array_argument(&call, 1, napi_uint8_array, &length);
  const ParsedLine *parsed = buffer_argument(&call, 2, napi_float64_array, sizeof(ParsedLine) / sizeof(double));
  if (!call.valid) return throw_bad_argument(&call);
  cache_parsed_line(&loaded->matcher.cache, parsed, loaded->matcher.program, bytes, length);
  return NULL;
}

/* clearParseCache(program) */
static napi_value clear_cache(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  LoadedProgram *loaded = loaded_argument(&call, 0);
  if (!call.valid) return throw_bad_argument(&call);
  memset(&loaded->matcher.cache, 0, sizeof(ParseCache));
  return NULL;
}

/* matchHeaders(bytes, breaks, count, program, times, kinds, callback, skipped?) */
static napi_value find_headers(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  LoadedProgram *loaded = loaded_argument(&call, 3);
  Headers headers = headers_arguments(&call, 4, lines.count);
  const ScriptCallback script = callback_argument(&call, 6);
  napi_valuetype type = napi_undefined;
  napi_typeof(env, call.values[7], &type);
  if (type != napi_undefined) headers.skipped = buffer_argument(&call, 7, napi_uint8_array, lines.count);
  if (!call.valid) return throw_bad_argument(&call);
  return count_result(
      &call, match_headers(&loaded->matcher, &lines, headers, call.state->kernels->has_avx2, &script.callback));
}

/* findValues(bytes, breaks, count, program, selected, spans, callback) */
static napi_value find_values(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  LoadedProgram *loaded = loaded_argument(&call, 3);
  Selection selected;
  selected.lines = array_argument(&call, 4, napi_int32_array, &selected.count);
  selected.spans = buffer_argument(&call, 5, napi_int32_array, 2 * selected.count);
  const ScriptCallback script = callback_argument(&call, 6);
  if (!call.valid) return throw_bad_argument(&call);
  match_values(&loaded->matcher, &lines, selected, call.state->kernels->has_avx2, &script.callback, 0);
  return NULL;
}

/* copyLines(bytes, spans, areEscaped, into, breaks) */
static napi_value copy_texts(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  Texts texts;
  texts.bytes = array_argument(&call, 0, napi_uint8_array, &texts.length);
  texts.spans = array_argument(&call, 1, napi_int32_array, &texts.count);
  texts.count /= 2;
  size_t capacity;
  uint8_t *into = array_argument(&call, 3, napi_uint8_array, &capacity);
  int32_t *breaks = buffer_argument(&call, 4, napi_int32_array, texts.count + 1);
  if (napi_get_value_bool(env, call.values[2], &texts.are_escaped) != napi_ok || capacity < texts.count || !call.valid)
    return throw_bad_argument(&call);
  copy_lines(&texts, into, capacity, breaks);
  return NULL;
}

/* prefilter(bytes, breaks, count, …prefilter, callback, totals) */
static napi_value prefilter_lines(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  Literal literals[MAX_LITERALS];
  const Prefilter prefilter = prefilter_arguments(&call, 3, literals);
  const ScriptCallback script = callback_argument(&call, 10);
  int32_t *totals = buffer_argument(&call, 11, napi_int32_array, 3);
  if (!call.valid || lines.count > prefilter.capacity) return throw_bad_argument(&call);
  PrefilterCounts outcome;
  if (run_prefilter(&prefilter, &lines, &script.callback, &outcome))
    totals[0] = (int32_t)outcome.selected, totals[1] = (int32_t)outcome.kept, totals[2] = (int32_t)outcome.undecided;
  return NULL;
}

/* countInBlocks(…blocks, …prefilter, callback, counts) */
static napi_value count_blocks(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const BlockRun blocks = blocks_arguments(&call);
  Literal literals[MAX_LITERALS];
  const Prefilter prefilter = prefilter_arguments(&call, 7, literals);
  ScriptCallback script = callback_argument(&call, 14);
  double *counts = buffer_argument(&call, 15, napi_float64_array, blocks.range.length / blocks.block_bytes);
  return call.valid ? count_result(&call, count_in_blocks(&blocks, &prefilter, &script.callback, counts))
                    : throw_bad_argument(&call);
}

void export_matcher_calls(napi_env env, napi_value exports, State *state) {
  const napi_property_descriptor functions[] = {
      EXPORT("loadProgram", load_program, state),    EXPORT("cacheParsedLine", add_to_cache, state),
      EXPORT("clearParseCache", clear_cache, state), EXPORT("matchHeaders", find_headers, state),
      EXPORT("findValues", find_values, state),      EXPORT("prefilter", prefilter_lines, state),
      EXPORT("countInBlocks", count_blocks, state),  EXPORT("copyLines", copy_texts, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
}

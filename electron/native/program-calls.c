/* The functions that JavaScript calls to run programs over lines. */
#include <stdlib.h>

#include "calls.h"
#include "heads.h"
#include "tally.h"

/* What JavaScript holds a handle to. */
typedef struct {
  Program *program;
  Learnt learnt;
} Loaded;

static const napi_type_tag LOADED_TAG = {0x6b6572662d70726fu, 0x6772616d00000001u};

static void free_loaded(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  free(((Loaded *)data)->program);
  free(data);
}

static Loaded *loaded_argument(Call *call, size_t index) {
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

/* An array of at least `least` elements. */
static void *room_argument(Call *call, size_t index, napi_typedarray_type type, size_t least) {
  size_t length;
  void *data = array_argument(call, index, type, &length);
  if (length < least) call->valid = false;
  return data;
}

/* The next two arguments: times, kinds. */
static Heads heads_arguments(Call *call, size_t count) {
  return (Heads){room_argument(call, 3, napi_float64_array, count), room_argument(call, 4, napi_uint8_array, count)};
}

/* loadProgram(code, tables, words) */
static napi_value load_program(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  ProgramText text;
  text.code = array_argument(&call, 0, napi_int32_array, &text.code_length);
  text.tables = array_argument(&call, 1, napi_uint8_array, &text.tables_length);
  text.words = array_argument(&call, 2, napi_uint16_array, &text.words_length);
  Loaded *loaded = call.valid ? calloc(1, sizeof *loaded) : NULL;
  if (!loaded) return refuse(&call);
  napi_value handle = NULL;
  if (!(loaded->program = new_program(&text)) || napi_create_external(env, loaded, free_loaded, NULL, &handle) != napi_ok) {
    free_loaded(env, loaded, NULL);
    return refuse(&call);
  }
  napi_type_tag_object(env, handle, &LOADED_TAG);
  return handle;
}

/* teach(program, bytes, lesson) */
static napi_value teach(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  Loaded *loaded = loaded_argument(&call, 0);
  size_t length;
  const uint8_t *bytes = array_argument(&call, 1, napi_uint8_array, &length);
  const Lesson *lesson = room_argument(&call, 2, napi_float64_array, sizeof(Lesson) / sizeof(double));
  if (!call.valid) return refuse(&call);
  learn(&loaded->learnt, lesson, loaded->program, bytes, length);
  return NULL;
}

/* forget(program) */
static napi_value forget(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  Loaded *loaded = loaded_argument(&call, 0);
  if (!call.valid) return refuse(&call);
  memset(&loaded->learnt, 0, sizeof loaded->learnt);
  return NULL;
}

/* readHeads(bytes, breaks, count, times, kinds, program, first) */
static napi_value heads(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  const Heads heads = heads_arguments(&call, lines.count);
  Loaded *loaded = loaded_argument(&call, 5);
  const size_t first = number_argument(&call, 6, (double)lines.count);
  if (!call.valid) return refuse(&call);
  return count_result(&call, read_heads(loaded->program, &loaded->learnt, &lines, first, heads, call.state->kernels->has_avx2));
}

/* findValues(bytes, breaks, count, chosen, chosenCount, spans, program, first) */
static napi_value values(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  Chosen chosen = {.count = number_argument(&call, 4, INT32_MAX / 2)};
  chosen.lines = room_argument(&call, 3, napi_int32_array, chosen.count);
  chosen.spans = room_argument(&call, 5, napi_int32_array, 2 * chosen.count);
  Loaded *loaded = loaded_argument(&call, 6);
  const size_t first = number_argument(&call, 7, (double)chosen.count);
  if (!call.valid) return refuse(&call);
  return count_result(&call, find_values(loaded->program, &loaded->learnt, &lines, first, chosen, call.state->kernels->has_avx2));
}

/* tallyHeads(bytes, breaks, count, times, kinds, tally, strays) */
static napi_value tally(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  const Heads heads = heads_arguments(&call, lines.count);
  Tally *tally = room_argument(&call, 5, napi_float64_array, sizeof(Tally) / sizeof(double));
  int32_t *strays = room_argument(&call, 6, napi_int32_array, lines.count);
  if (!call.valid) return refuse(&call);
  return count_result(&call, tally_heads(&lines, heads, tally, strays));
}

void export_program_calls(napi_env env, napi_value exports, State *state) {
  const napi_property_descriptor functions[] = {
      EXPORT("loadProgram", load_program, state), EXPORT("teach", teach, state),       EXPORT("forget", forget, state),
      EXPORT("readHeads", heads, state),          EXPORT("findValues", values, state), EXPORT("tallyHeads", tally, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
}

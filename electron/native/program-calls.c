/* The functions that JavaScript calls to run programs over lines. */
#include <stdlib.h>

#include "blocks.h"
#include "calls.h"

/* What JavaScript holds a handle to. */
typedef struct {
  Pupil pupil;
  Judged *judged; /* NULL until it serves in a sieve */
  double kept_share;
} Loaded;

static const napi_type_tag LOADED_TAG = {0x6b6572662d70726fu, 0x6772616d00000001u};

static void free_loaded(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  free(((Loaded *)data)->pupil.program);
  free(((Loaded *)data)->judged);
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

/* The first seven arguments: fd, size, offset, length, blockBytes, bytes, breaks. */
static Blocks blocks_arguments(Call *call) {
  Blocks blocks = {.window = &call->state->window, .kernels = call->state->kernels, .stretch = stretch_arguments(call)};
  blocks.block_bytes = number_argument(call, 4, (double)blocks.stretch.length);
  blocks.bytes = array_argument(call, 5, napi_uint8_array, &blocks.byte_room);
  blocks.breaks = array_argument(call, 6, napi_int32_array, &blocks.line_room);
  if (blocks.block_bytes == 0) call->valid = false, blocks.block_bytes = 1;
  return blocks;
}

/* Two arguments: times, kinds. */
static Heads heads_arguments(Call *call, size_t index, size_t count) {
  return (Heads){room_argument(call, index, napi_float64_array, count),
                 room_argument(call, index + 1, napi_uint8_array, count)};
}

/* Seven arguments: texts, lengths, lines, spans, doubts, verdicts, and an array of programs. */
static Sieve sieve_arguments(Call *call, size_t index, Literal *literals) {
  Sieve sieve = {0};
  search_arguments(call, index, literals, &sieve.search);
  sieve.lines = array_argument(call, index + 2, napi_int32_array, &sieve.room);
  sieve.spans = room_argument(call, index + 3, napi_int32_array, 2 * sieve.room);
  sieve.doubts = room_argument(call, index + 4, napi_uint8_array, sieve.room);
  sieve.verdicts = room_argument(call, index + 5, napi_uint8_array, sieve.room);
  uint32_t count = 0;
  if (napi_get_array_length(call->env, call->values[index + 6], &count) != napi_ok || count > MOST_MESHES)
    call->valid = false;
  for (Call each = *call; call->valid && sieve.mesh_count < count;) {
    napi_get_element(call->env, call->values[index + 6], (uint32_t)sieve.mesh_count, each.values);
    Loaded *loaded = loaded_argument(&each, 0);
    if (each.valid && !loaded->judged) loaded->judged = calloc(JUDGED_SLOTS, sizeof(Judged));
    call->valid = each.valid && loaded->judged;
    if (call->valid) sieve.meshes[sieve.mesh_count++] = (Mesh){&loaded->pupil, loaded->judged, &loaded->kept_share};
  }
  return sieve;
}

/* Calls `answer(question, which, number, base)`. */
typedef struct {
  Asker asker;
  napi_env env;
  napi_value answer;
} ScriptAsker;

static int ask_script(const Asker *asker, Question question, size_t which, size_t number) {
  const ScriptAsker *script = (const ScriptAsker *)asker;
  const double numbers[] = {question, (double)which, (double)number, asker->base};
  napi_value values[4], receiver, result;
  napi_handle_scope scope;
  int32_t answer = 0;
  if (napi_open_handle_scope(script->env, &scope) != napi_ok) return -1;
  for (size_t i = 0; i < 4; i++) napi_create_double(script->env, numbers[i], &values[i]);
  napi_get_undefined(script->env, &receiver);
  if (napi_call_function(script->env, receiver, script->answer, 4, values, &result) != napi_ok)
    answer = -1;
  else
    napi_get_value_int32(script->env, result, &answer);
  napi_close_handle_scope(script->env, scope);
  return answer;
}

static ScriptAsker asker_argument(Call *call, size_t index) {
  napi_valuetype type = napi_undefined;
  napi_typeof(call->env, call->values[index], &type);
  if (type != napi_function) call->valid = false;
  return (ScriptAsker){{ask_script, 0}, call->env, call->values[index]};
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
  if (!(loaded->pupil.program = new_program(&text)) ||
      napi_create_external(env, loaded, free_loaded, NULL, &handle) != napi_ok) {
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
  learn(&loaded->pupil.learnt, lesson, loaded->pupil.program, bytes, length);
  return NULL;
}

/* forget(program) */
static napi_value forget(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  Loaded *loaded = loaded_argument(&call, 0);
  if (!call.valid) return refuse(&call);
  memset(&loaded->pupil.learnt, 0, sizeof(Learnt));
  return NULL;
}

/* readHeads(bytes, breaks, count, program, times, kinds, answer) */
static napi_value heads(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  Loaded *loaded = loaded_argument(&call, 3);
  const Heads heads = heads_arguments(&call, 4, lines.count);
  const ScriptAsker script = asker_argument(&call, 6);
  if (!call.valid) return refuse(&call);
  return count_result(&call, tell_heads(&loaded->pupil, &lines, heads, call.state->kernels->has_avx2, &script.asker));
}

/* findValues(bytes, breaks, count, program, chosen, spans, answer) */
static napi_value values(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  Loaded *loaded = loaded_argument(&call, 3);
  Chosen chosen;
  chosen.lines = array_argument(&call, 4, napi_int32_array, &chosen.count);
  chosen.spans = room_argument(&call, 5, napi_int32_array, 2 * chosen.count);
  const ScriptAsker script = asker_argument(&call, 6);
  if (!call.valid) return refuse(&call);
  tell_values(&loaded->pupil, &lines, chosen, call.state->kernels->has_avx2, &script.asker, 0);
  return NULL;
}

/* sift(bytes, breaks, count, …sieve, answer, totals) */
static napi_value sift_lines(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Lines lines = lines_arguments(&call);
  Literal literals[MOST_LITERALS];
  const Sieve sieve = sieve_arguments(&call, 3, literals);
  const ScriptAsker script = asker_argument(&call, 10);
  int32_t *totals = room_argument(&call, 11, napi_int32_array, 3);
  if (!call.valid || lines.count > sieve.room) return refuse(&call);
  Sifted sifted;
  if (sift(&sieve, &lines, &script.asker, &sifted))
    totals[0] = (int32_t)sifted.chosen, totals[1] = (int32_t)sifted.kept, totals[2] = (int32_t)sifted.doubts;
  return NULL;
}

/* countInBlocks(…blocks, …sieve, answer, counts) */
static napi_value count_blocks(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Blocks blocks = blocks_arguments(&call);
  Literal literals[MOST_LITERALS];
  const Sieve sieve = sieve_arguments(&call, 7, literals);
  ScriptAsker script = asker_argument(&call, 14);
  double *counts = room_argument(&call, 15, napi_float64_array, blocks.stretch.length / blocks.block_bytes);
  return call.valid ? count_result(&call, count_in_blocks(&blocks, &sieve, &script.asker, counts)) : refuse(&call);
}

void export_program_calls(napi_env env, napi_value exports, State *state) {
  const napi_property_descriptor functions[] = {
      EXPORT("loadProgram", load_program, state),
      EXPORT("teach", teach, state),
      EXPORT("forget", forget, state),
      EXPORT("readHeads", heads, state),
      EXPORT("findValues", values, state),
      EXPORT("sift", sift_lines, state),
      EXPORT("countInBlocks", count_blocks, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
}

/* What the addon's functions share: a thread's state, and the checking of arguments. */
#ifndef KERF_CALLS_H
#define KERF_CALLS_H

#include <node_api.h>

#include "../io/read-ahead.h"
#include "../simd/kernels.h"

#define MAX_ARGUMENTS 16

/* Each thread that loads the addon has its own. */
typedef struct {
  const Kernels *kernels;
  Window window;
  ReadAhead *read_ahead;
} State;

typedef struct {
  napi_env env;
  napi_value values[MAX_ARGUMENTS];
  State *state;
  /* False once an argument was of the wrong type or out of range. */
  bool valid;
} Call;

static inline Call begin_call(napi_env env, napi_callback_info info) {
  Call call = {.env = env};
  size_t count = MAX_ARGUMENTS;
  call.valid = napi_get_cb_info(env, info, &count, call.values, NULL, (void **)&call.state) == napi_ok;
  return call;
}

static inline uint64_t number_argument(Call *call, size_t index, double max) {
  double value = -1;
  napi_get_value_double(call->env, call->values[index], &value);
  if (value >= 0 && value <= max) return (uint64_t)value;
  call->valid = false;
  return 0;
}

static inline void *array_argument(Call *call, size_t index, napi_typedarray_type wanted, size_t *length) {
  napi_typedarray_type type;
  void *data = NULL;
  if (napi_get_typedarray_info(call->env, call->values[index], &type, length, &data, NULL, NULL) == napi_ok &&
      type == wanted && *length <= INT32_MAX)
    return data;
  call->valid = false;
  *length = 0;
  return NULL;
}

static inline napi_value throw_bad_argument(const Call *call) {
  napi_throw_range_error(call->env, NULL, "kerf addon: an argument is of the wrong type or out of range");
  return NULL;
}

static inline napi_value count_result(const Call *call, size_t count) {
  napi_value result = NULL;
  napi_create_int32(call->env, (int32_t)count, &result);
  return result;
}

static inline napi_value boolean_result(const Call *call, bool value) {
  napi_value result = NULL;
  napi_get_boolean(call->env, value, &result);
  return result;
}

/* An array of at least `min` elements. */
static inline void *buffer_argument(Call *call, size_t index, napi_typedarray_type type, size_t min) {
  size_t length;
  void *data = array_argument(call, index, type, &length);
  if (length < min) call->valid = false;
  return data;
}

#define MAX_SAFE_INTEGER 9007199254740991.0

/* The first four arguments: fd, size, offset, length. */
static inline FileRange range_arguments(Call *call) {
  FileRange range = {.fd = (int)number_argument(call, 0, INT32_MAX),
                     .size = number_argument(call, 1, MAX_SAFE_INTEGER)};
  range.offset = number_argument(call, 2, (double)range.size);
  range.length = number_argument(call, 3, INT32_MAX);
  if (range.length == 0 || range.length > range.size - range.offset) call->valid = false;
  return range;
}

/*
 * Two arguments: concatenated texts, and two lengths for each literal: its own and its exception's. The search ignores
 * case. False if there are too many.
 */
static inline bool search_arguments(Call *call, size_t index, Literal *literals, Search *search) {
  size_t capacity, count;
  const uint8_t *texts = array_argument(call, index, napi_uint8_array, &capacity);
  const int32_t *lengths = array_argument(call, index + 1, napi_int32_array, &count);
  count /= 2;
  *search = (Search){call->state->kernels, literals, 0};
  for (size_t i = 0; call->valid && i < count && count <= MAX_LITERALS; i++) {
    const int64_t own = lengths[2 * i], both = own + lengths[2 * i + 1];
    if (own <= 0 || both < own || (size_t)both > capacity) return call->valid = false;
    Literal *const literal = &literals[search->count++];
    *literal = literal_of(texts, (size_t)own, true);
    literal->exception = texts + own, literal->exception_length = (size_t)(both - own);
    texts += both, capacity -= (size_t)both;
  }
  return count <= MAX_LITERALS;
}

#define EXPORT(NAME, FUNCTION, STATE) \
  {.utf8name = NAME, .method = FUNCTION, .attributes = napi_default_jsproperty, .data = STATE}

void export_decode_calls(napi_env env, napi_value exports, State *state);
void export_io_calls(napi_env env, napi_value exports, State *state);
void export_matcher_calls(napi_env env, napi_value exports, State *state);

#endif

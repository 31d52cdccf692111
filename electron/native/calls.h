/* What the addon's functions share: a thread's state, and the checking of arguments. */
#ifndef KERF_CALLS_H
#define KERF_CALLS_H

#include <node_api.h>

#include "kernels.h"
#include "scouts.h"

#define MOST_ARGUMENTS 16

/* Each thread that loads the addon has its own. */
typedef struct {
  const Kernels *kernels;
  Window window;
  Scouts *scouts;
} State;

typedef struct {
  napi_env env;
  napi_value values[MOST_ARGUMENTS];
  State *state;
  /* False once an argument was of the wrong type or out of range. */
  bool valid;
} Call;

static inline Call begin_call(napi_env env, napi_callback_info info) {
  Call call = {.env = env};
  size_t count = MOST_ARGUMENTS;
  call.valid = napi_get_cb_info(env, info, &count, call.values, NULL, (void **)&call.state) == napi_ok;
  return call;
}

static inline uint64_t number_argument(Call *call, size_t index, double most) {
  double value = -1;
  napi_get_value_double(call->env, call->values[index], &value);
  if (value >= 0 && value <= most) return (uint64_t)value;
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

static inline napi_value refuse(const Call *call) {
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

/* An array of at least `least` elements. */
static inline void *room_argument(Call *call, size_t index, napi_typedarray_type type, size_t least) {
  size_t length;
  void *data = array_argument(call, index, type, &length);
  if (length < least) call->valid = false;
  return data;
}

#define LARGEST_EXACT 9007199254740991.0

/* The first four arguments: fd, size, offset, length. */
static inline Stretch stretch_arguments(Call *call) {
  Stretch stretch = {.fd = (int)number_argument(call, 0, INT32_MAX), .size = number_argument(call, 1, LARGEST_EXACT)};
  stretch.offset = number_argument(call, 2, (double)stretch.size);
  stretch.length = number_argument(call, 3, INT32_MAX);
  if (stretch.length == 0 || stretch.length > stretch.size - stretch.offset) call->valid = false;
  return stretch;
}

/* Two arguments: texts laid end to end, and their lengths. They are searched for in any case. False if there are too
 * many. */
static inline bool search_arguments(Call *call, size_t index, Literal *literals, Search *search) {
  size_t room, count;
  const uint8_t *texts = array_argument(call, index, napi_uint8_array, &room);
  const int32_t *lengths = array_argument(call, index + 1, napi_int32_array, &count);
  *search = (Search){call->state->kernels, literals, 0};
  for (size_t i = 0; call->valid && i < count && count <= MOST_LITERALS;
       texts += lengths[i], room -= (size_t)lengths[i++]) {
    if (lengths[i] <= 0 || (size_t)lengths[i] > room) return call->valid = false;
    literals[search->count++] = literal_of(texts, (size_t)lengths[i], true);
  }
  return count <= MOST_LITERALS;
}

#define EXPORT(NAME, FUNCTION, STATE) \
  {.utf8name = NAME, .method = FUNCTION, .attributes = napi_default_jsproperty, .data = STATE}

void export_file_calls(napi_env env, napi_value exports, State *state);
void export_program_calls(napi_env env, napi_value exports, State *state);

#endif

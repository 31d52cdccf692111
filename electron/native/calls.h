/* What the addon's functions share: a thread's state, and the checking of arguments. */
#ifndef KERF_CALLS_H
#define KERF_CALLS_H

#include <node_api.h>

#include "kernels.h"
#include "reader.h"

#define MOST_ARGUMENTS 8

/* Each thread that loads the addon has its own. */
typedef struct {
  const Kernels *kernels;
  Reader reader;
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

#define EXPORT(NAME, FUNCTION, STATE) {.utf8name = NAME, .method = FUNCTION, .data = STATE}

void export_file_calls(napi_env env, napi_value exports, State *state);
void export_program_calls(napi_env env, napi_value exports, State *state);

#endif

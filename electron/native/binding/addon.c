/* The addon's entry, and the functions that search memory. The engine's addon.ts has the types of all. */
#include <stdlib.h>

#include "calls.h"

/* lineBreaks(bytes, from, to, hits) */
static napi_value line_breaks(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  size_t length, capacity;
  const uint8_t *bytes = array_argument(&call, 0, napi_uint8_array, &length);
  size_t from = number_argument(&call, 1, (double)length), to = number_argument(&call, 2, (double)length);
  int32_t *hits = array_argument(&call, 3, napi_int32_array, &capacity);
  if (!call.valid) return throw_bad_argument(&call);
  return count_result(&call, call.state->kernels->line_breaks(bytes, from, to, hits, capacity));
}

/* find(bytes, from, to, hits, literal, ignoreCase) */
static napi_value find(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  size_t length, capacity;
  const uint8_t *bytes = array_argument(&call, 0, napi_uint8_array, &length);
  size_t from = number_argument(&call, 1, (double)length), to = number_argument(&call, 2, (double)length);
  int32_t *hits = array_argument(&call, 3, napi_int32_array, &capacity);
  size_t text_length;
  const uint8_t *text = array_argument(&call, 4, napi_uint8_array, &text_length);
  bool ignore_case;
  if (napi_get_value_bool(env, call.values[5], &ignore_case) != napi_ok || text_length == 0 || !call.valid)
    return throw_bad_argument(&call);
  Literal literal = literal_of(text, text_length, ignore_case);
  return count_result(&call, call.state->kernels->find(bytes, from, to, &literal, hits, capacity));
}

/* chooseKernels(index) */
static napi_value choose_kernels(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Kernels *kernels = kernels_at(number_argument(&call, 0, INT32_MAX));
  if (!call.valid) return throw_bad_argument(&call);
  if (!kernels) return NULL;
  call.state->kernels = kernels;
  napi_value result = NULL;
  napi_create_string_utf8(env, kernels->name, NAPI_AUTO_LENGTH, &result);
  return result;
}

static void free_state(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  stop_read_ahead(&((State *)data)->read_ahead);
  release_window(&((State *)data)->window);
  free(data);
}

NAPI_MODULE_INIT() {
  State *state = calloc(1, sizeof *state);
  if (!state || napi_set_instance_data(env, state, free_state, NULL) != napi_ok) {
    free(state);
    napi_throw_error(env, NULL, "kerf addon: out of memory");
    return NULL;
  }
  state->kernels = kernels_at(0);
  const napi_property_descriptor functions[] = {
      EXPORT("lineBreaks", line_breaks, state),
      EXPORT("find", find, state),
      EXPORT("chooseKernels", choose_kernels, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  export_decode_calls(env, exports, state);
  export_io_calls(env, exports, state);
  export_matcher_calls(env, exports, state);
  return exports;
}

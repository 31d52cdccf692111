/* The functions that JavaScript calls to read a file. */
#include "calls.h"

/* copyFromFile(fd, size, offset, length, into, at) */
static napi_value copy_from_file(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Stretch stretch = stretch_arguments(&call);
  size_t room;
  uint8_t *into = array_argument(&call, 4, napi_uint8_array, &room);
  const size_t at = number_argument(&call, 5, (double)room);
  if (!call.valid || stretch.length > room - at) return refuse(&call);
  return count_result(&call, copy_stretch(&call.state->window, stretch, into + at));
}

/* findInFile(fd, size, offset, length, texts, lengths) */
static napi_value find_in_file(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const Stretch stretch = stretch_arguments(&call);
  Literal literals[MOST_LITERALS];
  Search search;
  const bool can_search = search_arguments(&call, 4, literals, &search);
  if (!call.valid) return refuse(&call);
  State *const state = call.state;
  return count_result(&call, can_search ? search_with_scouts(&state->scouts, &state->window, stretch, &search) : 0);
}

/* sendScouts(fd, size, threads, chunkBytes, texts, lengths) */
static napi_value send_out(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const int fd = (int)number_argument(&call, 0, INT32_MAX);
  const uint64_t size = number_argument(&call, 1, LARGEST_EXACT);
  const size_t threads = number_argument(&call, 2, INT32_MAX), chunk_bytes = number_argument(&call, 3, INT32_MAX);
  Literal literals[MOST_LITERALS];
  Search search;
  const bool can_search = search_arguments(&call, 4, literals, &search);
  if (!call.valid || chunk_bytes == 0) return refuse(&call);
  recall_scouts(&call.state->scouts);
  if (can_search && suits_mapping(fd))
    call.state->scouts = send_scouts(&call.state->window, fd, size, &search, threads, chunk_bytes);
  return NULL;
}

/* hasScouts() */
static napi_value has_scouts(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  return call.valid ? boolean_result(&call, are_scouts_of_use(call.state->scouts)) : refuse(&call);
}

/* releaseMapping() */
static napi_value release_mapping(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  if (!call.valid) return refuse(&call);
  release_window(&call.state->window);
  return NULL;
}

/* suitsMapping(fd) */
static napi_value suits(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  int fd = (int)number_argument(&call, 0, INT32_MAX);
  return call.valid ? boolean_result(&call, suits_mapping(fd)) : refuse(&call);
}

/* startOfData(fd, offset) */
static napi_value data_start(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  int fd = (int)number_argument(&call, 0, INT32_MAX);
  uint64_t offset = number_argument(&call, 1, LARGEST_EXACT);
  if (!call.valid) return refuse(&call);
  napi_value result = NULL;
  napi_create_double(env, (double)start_of_data(fd, offset), &result);
  return result;
}

void export_file_calls(napi_env env, napi_value exports, State *state) {
  const napi_property_descriptor functions[] = {
      EXPORT("copyFromFile", copy_from_file, state),    EXPORT("findInFile", find_in_file, state),
      EXPORT("releaseMapping", release_mapping, state), EXPORT("suitsMapping", suits, state),
      EXPORT("startOfData", data_start, state),         EXPORT("sendScouts", send_out, state),
      EXPORT("hasScouts", has_scouts, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
}

/* The functions that JavaScript calls to read a file. */
#include "calls.h"

/* copyFromFile(fd, size, offset, length, into, at) */
static napi_value copy_from_file(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const FileRange range = range_arguments(&call);
  size_t capacity;
  uint8_t *into = array_argument(&call, 4, napi_uint8_array, &capacity);
  const size_t at = number_argument(&call, 5, (double)capacity);
  if (!call.valid || range.length > capacity - at) return throw_bad_argument(&call);
  return count_result(&call, copy_range(&call.state->window, range, into + at));
}

/* findInFile(fd, size, offset, length, texts, lengths) */
static napi_value find_in_file(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const FileRange range = range_arguments(&call);
  Literal literals[MAX_LITERALS];
  Search search;
  const bool can_search = search_arguments(&call, 4, literals, &search);
  if (!call.valid) return throw_bad_argument(&call);
  State *const state = call.state;
  return count_result(&call,
                      can_search ? search_with_read_ahead(&state->read_ahead, &state->window, range, &search) : 0);
}

/* startReadAhead(fd, size, threads, chunkBytes, texts, lengths) */
static napi_value start_threads(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  const int fd = (int)number_argument(&call, 0, INT32_MAX);
  const uint64_t size = number_argument(&call, 1, MAX_SAFE_INTEGER);
  const size_t threads = number_argument(&call, 2, INT32_MAX), chunk_bytes = number_argument(&call, 3, INT32_MAX);
  Literal literals[MAX_LITERALS];
  Search search;
  const bool can_search = search_arguments(&call, 4, literals, &search);
  if (!call.valid || chunk_bytes == 0) return throw_bad_argument(&call);
  stop_read_ahead(&call.state->read_ahead);
  if (can_search && suits_mapping(fd))
    call.state->read_ahead = start_read_ahead(&call.state->window, fd, size, &search, threads, chunk_bytes);
  return NULL;
}

/* isReadingAhead() */
static napi_value has_threads(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  return call.valid ? boolean_result(&call, is_reading_ahead(call.state->read_ahead)) : throw_bad_argument(&call);
}

/* releaseMapping() */
static napi_value release_mapping(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  if (!call.valid) return throw_bad_argument(&call);
  release_window(&call.state->window);
  return NULL;
}

/* suitsMapping(fd) */
static napi_value suits(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  int fd = (int)number_argument(&call, 0, INT32_MAX);
  return call.valid ? boolean_result(&call, suits_mapping(fd)) : throw_bad_argument(&call);
}

/* startOfData(fd, offset) */
static napi_value data_start(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  int fd = (int)number_argument(&call, 0, INT32_MAX);
  uint64_t offset = number_argument(&call, 1, MAX_SAFE_INTEGER);
  if (!call.valid) return throw_bad_argument(&call);
  napi_value result = NULL;
  napi_create_double(env, (double)start_of_data(fd, offset), &result);
  return result;
}

void export_io_calls(napi_env env, napi_value exports, State *state) {
  const napi_property_descriptor functions[] = {
      EXPORT("copyFromFile", copy_from_file, state),    EXPORT("findInFile", find_in_file, state),
      EXPORT("releaseMapping", release_mapping, state), EXPORT("suitsMapping", suits, state),
      EXPORT("startOfData", data_start, state),         EXPORT("startReadAhead", start_threads, state),
      EXPORT("isReadingAhead", has_threads, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
}

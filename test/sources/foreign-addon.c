// Another addon, which changes the environment behind Node's back: change('setenv' | 'putenv' | 'clearenv', text).
#include <node_api.h>
#include <stdlib.h>
#include <string.h>

static char entry[64];

static napi_value change(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value args[2];
  char call[16], text[32];
  napi_get_cb_info(env, info, &count, args, NULL, NULL);
  napi_get_value_string_utf8(env, args[0], call, sizeof call, NULL);
  napi_get_value_string_utf8(env, args[1], text, sizeof text, NULL);
  if (strcmp(call, "setenv") == 0) setenv("FOREIGN", text, 1);
  // The same buffer each time, as musl and macOS reuse an entry's memory.
  if (strcmp(call, "putenv") == 0) putenv(strcat(strcpy(entry, "FOREIGN="), text));
  if (strcmp(call, "clearenv") == 0) clearenv();
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_value function;
  napi_create_function(env, "change", NAPI_AUTO_LENGTH, change, NULL, &function);
  return function;
}

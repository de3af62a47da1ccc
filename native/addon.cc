#include <napi.h>

#include "environment_watch.h"

namespace envish {
namespace {

EnvironmentWatch& WatchOf(Napi::Env env) { return *env.GetInstanceData<EnvironmentWatch>(); }

// Runs on every read, so it is a bare callback: Napi::CallbackInfo would cost as much as the check itself.
napi_value Changed(napi_env env, napi_callback_info) {
  return WatchOf(env).TakeChange() ? static_cast<napi_value>(Napi::Boolean::New(env, true)) : nullptr;
}

Napi::Value Read(const Napi::CallbackInfo& info) {
  const std::optional<std::string> text = WatchOf(info.Env()).Read(info[0].As<Napi::String>());
  return text ? Napi::String::New(info.Env(), *text) : info.Env().Undefined();
}

Napi::Value ReadAll(const Napi::CallbackInfo& info) {
  return Napi::String::New(info.Env(), WatchOf(info.Env()).ReadAll());
}

bool IsMainThread(Napi::Env env) {
  uv_loop_t* loop = nullptr;
  return napi_get_uv_event_loop(env, &loop) == napi_ok && loop == uv_default_loop();
}

// Writes through the C API: node-addon-api aborts the process when a call fails in a worker that is being terminated.
Napi::Object Decline(Napi::Env env, Napi::Object exports, const char* reason) {
  napi_value text;
  if (napi_create_string_utf8(env, reason, NAPI_AUTO_LENGTH, &text) == napi_ok) {
    napi_set_named_property(env, exports, "declined", text);
  }
  return exports;
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  if (!IsMainThread(env)) return Decline(env, exports, "a worker thread has its own process.env");
  uv_mutex_t* node_lock = EnvironmentWatch::FindNodeLock();
  if (node_lock == nullptr) return Decline(env, exports, "this build of Node.js does not export its environment lock");

  env.SetInstanceData(new EnvironmentWatch(node_lock));
  napi_value changed;
  NAPI_THROW_IF_FAILED(env, napi_create_function(env, "changed", NAPI_AUTO_LENGTH, Changed, nullptr, &changed), exports);
  exports["changed"] = changed;
  exports["read"] = Napi::Function::New<Read>(env, "read");
  exports["readAll"] = Napi::Function::New<ReadAll>(env, "readAll");
  exports["compares"] = WatchOf(env).compares_content() ? "content" : "pointers";
  return exports;
}

}  // namespace
}  // namespace envish

using envish::Init;
NODE_API_MODULE(envish, Init)

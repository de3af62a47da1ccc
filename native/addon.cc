#include <napi.h>

#include "environment_watch.h"

namespace envish {
namespace {

EnvironmentWatch& WatchOf(Napi::Env env) { return *env.GetInstanceData<EnvironmentWatch>(); }

Napi::Value ToValue(Napi::Env env, const std::optional<std::string>& text) {
  return text ? Napi::String::New(env, *text) : env.Undefined();
}

Napi::Value Read(const Napi::CallbackInfo& info) {
  return ToValue(info.Env(), WatchOf(info.Env()).Read(info[0].As<Napi::String>().Utf8Value().c_str()));
}

Napi::Value ReadAllIfChanged(const Napi::CallbackInfo& info) {
  return ToValue(info.Env(), WatchOf(info.Env()).ReadAllIfChanged());
}

// Null where the host forbids such buffers, as Electron does.
napi_value ViewOf(Napi::Env env, void* memory, size_t bytes) {
  napi_value buffer;
  return napi_create_external_arraybuffer(env, memory, bytes, nullptr, nullptr, &buffer) == napi_ok ? buffer : nullptr;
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
  napi_value table = ViewOf(env, WatchOf(env).shared(), sizeof(SharedTable));
  napi_value environ_pointer = ViewOf(env, EnvironmentWatch::EnvironAddress(), sizeof(char**));
  if (table == nullptr || environ_pointer == nullptr) return Decline(env, exports, "this host forbids shared memory");

  exports["table"] = table;
  exports["environ"] = environ_pointer;
  exports["read"] = Napi::Function::New<Read>(env, "read");
  exports["readAllIfChanged"] = Napi::Function::New<ReadAllIfChanged>(env, "readAllIfChanged");
  exports["compares"] = WatchOf(env).compares_content() ? "content" : "pointers";
  return exports;
}

}  // namespace
}  // namespace envish

using envish::Init;
NODE_API_MODULE(envish, Init)

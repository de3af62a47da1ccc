// The addon's exports. src/host/host.ts describes each, and docs/reference/reader.md explains why no read is stale.
#include <napi.h>
#include <pthread.h>
#include <uv.h>

#include "launch_block.h"
#include "live_table.h"
#include "readings.h"

// The lock that Node holds around each use of process.env. It is weak, so its address is null if a build hides it.
namespace node::per_process {
extern pthread_mutex_t env_var_mutex __attribute__((weak));
}

namespace envish {
namespace {

using node::per_process::env_var_mutex;

struct State {
  std::vector<Reading> readings;
  FullReading all;
  std::optional<LaunchBlock> launch;
};

// `body` must not call into V8, where a finalizer could use process.env and wait for the lock for ever.
template <typename Body>
auto Locked(Body body) {
  pthread_mutex_lock(&env_var_mutex);
  auto result = body();
  pthread_mutex_unlock(&env_var_mutex);
  return result;
}

State& StateOf(const Napi::CallbackInfo& info) { return *static_cast<State*>(info.Data()); }

uint32_t IdOf(const Napi::CallbackInfo& info) { return info[0].As<Napi::Number>(); }

void Watch(const Napi::CallbackInfo& info) {
  std::vector<Reading>& readings = StateOf(info).readings;
  if (IdOf(info) == readings.size()) readings.emplace_back();
  readings.at(IdOf(info)) = Reading(info[1].As<Napi::String>().Utf8Value().c_str());
}

// Finds the readings whose ids are a call's arguments. The two functions below run at each read, so they use the
// C API, which is faster than node-addon-api.
template <size_t kCount>
bool GetReadings(napi_env env, napi_callback_info info, Reading* (&readings)[kCount]) {
  size_t count = kCount;
  napi_value arguments[kCount];
  void* state;
  if (napi_get_cb_info(env, info, &count, arguments, nullptr, &state) != napi_ok) return false;
  for (size_t index = 0; index < kCount; ++index) {
    uint32_t id;
    if (napi_get_value_uint32(env, arguments[index], &id) != napi_ok) return false;
    readings[index] = &static_cast<State*>(state)->readings.at(id);
  }
  return true;
}

napi_value ReadIfChanged(napi_env env, napi_callback_info info) {
  Reading* readings[1];
  if (!GetReadings(env, info, readings)) return nullptr;
  Reading& reading = *readings[0];
  if (!Locked([&] { return reading.Refresh(); })) return nullptr;
  return reading.text() ? Napi::String::New(env, reading.text()) : Napi::Env(env).Null();
}

napi_value IsUnchangedAndUnset(napi_env env, napi_callback_info info) {
  Reading* readings[3];
  if (!GetReadings(env, info, readings)) return nullptr;
  const auto check = [&] { return readings[0]->IsInItsSlotWithout(*readings[1], *readings[2]); };
  return Napi::Boolean::New(env, Locked(check));
}

Napi::Value ReadAllIfChanged(const Napi::CallbackInfo& info) {
  FullReading& all = StateOf(info).all;
  return Locked([&] { return all.Refresh(); }) ? Napi::String::New(info.Env(), all.content()) : info.Env().Undefined();
}

Napi::Value Locate(const Napi::CallbackInfo& info) {
  const LaunchBlock& launch = *StateOf(info).launch;
  const Reading& reading = StateOf(info).readings.at(IdOf(info));
  const std::optional<LaunchBlock::Location> location = Locked([&] { return launch.Locate(reading); });
  if (!location) return info.Env().Undefined();
  Napi::Array offsets = Napi::Array::New(info.Env(), 3);
  offsets.Set(0u, location->slot);
  offsets.Set(1u, location->entry.from);
  offsets.Set(2u, location->entry.to);
  return offsets;
}

// An ArrayBuffer over memory that it does not own. Null if the host forbids such buffers, as Electron does.
napi_value ViewOf(Napi::Env env, const void* memory, size_t bytes) {
  napi_value buffer = nullptr;
  napi_create_external_arraybuffer(env, const_cast<void*>(memory), bytes, nullptr, nullptr, &buffer);
  return buffer;
}

Napi::Value ExportLaunchBlock(Napi::Env env, State* state) {
  napi_value environ_view = state->launch ? ViewOf(env, &environ, sizeof(char**)) : nullptr;
  if (environ_view == nullptr) return env.Undefined();
  const LaunchBlock& launch = *state->launch;
  Napi::Object exports = Napi::Object::New(env);
  exports["environ"] = environ_view;
  exports["address"] = Napi::BigInt::New(env, reinterpret_cast<uint64_t>(launch.start()));
  exports["block"] = ViewOf(env, launch.start(), launch.copy().size());
  exports["copy"] = ViewOf(env, launch.copy().data(), launch.copy().size());
  exports["locate"] = Napi::Function::New<Locate>(env, "locate", state);
  return exports;
}

napi_value FunctionOf(napi_env env, const char* name, napi_callback callback, State* state) {
  napi_value function = nullptr;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, state, &function);
  return function;
}

bool IsMainThread(Napi::Env env) {
  uv_loop_t* loop = nullptr;
  return napi_get_uv_event_loop(env, &loop) == napi_ok && loop == uv_default_loop();
}

// This uses the C API, because node-addon-api aborts the process if a call fails in a worker that is being terminated.
Napi::Object Decline(Napi::Env env, Napi::Object exports, const char* reason) {
  napi_value text;
  if (napi_create_string_utf8(env, reason, NAPI_AUTO_LENGTH, &text) == napi_ok) {
    napi_set_named_property(env, exports, "declined", text);
  }
  return exports;
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  if (!IsMainThread(env)) return Decline(env, exports, "a worker thread has its own process.env");
  if (&env_var_mutex == nullptr) return Decline(env, exports, "this build of Node.js hides its environment lock");

  State* state = new State{{}, {}, Locked(LaunchBlock::Find)};
  env.SetInstanceData(state);
  exports["watch"] = Napi::Function::New<Watch>(env, "watch", state);
  exports["readIfChanged"] = FunctionOf(env, "readIfChanged", ReadIfChanged, state);
  exports["isUnchangedAndUnset"] = FunctionOf(env, "isUnchangedAndUnset", IsUnchangedAndUnset, state);
  exports["readAllIfChanged"] = Napi::Function::New<ReadAllIfChanged>(env, "readAllIfChanged", state);
  exports["launchBlock"] = ExportLaunchBlock(env, state);
  return exports;
}

}  // namespace
}  // namespace envish

using envish::Init;
NODE_API_MODULE(envish, Init)

// src/host/host.ts describes the exports, and docs/reference/reader.md has the argument.
#include <napi.h>
#include <pthread.h>
#include <uv.h>

#include "launch_block.h"
#include "live_table.h"
#include "readings.h"

// The lock that Node holds around each use of process.env. Weak, so that its address is null where a build hides it.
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

// In the C API, as the one hot function.
napi_value ReadIfChanged(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value argument;
  void* state;
  uint32_t id;
  if (napi_get_cb_info(env, info, &count, &argument, nullptr, &state) != napi_ok) return nullptr;
  if (napi_get_value_uint32(env, argument, &id) != napi_ok) return nullptr;
  Reading& reading = static_cast<State*>(state)->readings.at(id);
  if (!Locked([&] { return reading.Refresh(); })) return nullptr;
  return reading.text() ? Napi::String::New(env, reading.text()) : Napi::Env(env).Null();
}

Napi::Value ReadAllIfChanged(const Napi::CallbackInfo& info) {
  FullReading& all = StateOf(info).all;
  return Locked([&] { return all.Refresh(); }) ? Napi::String::New(info.Env(), all.content()) : info.Env().Undefined();
}

Napi::Value Locate(const Napi::CallbackInfo& info) {
  const LaunchBlock& launch = *StateOf(info).launch;
  const Reading& reading = StateOf(info).readings.at(IdOf(info));
  const std::optional<LaunchBlock::Place> place = Locked([&] { return launch.Locate(reading); });
  if (!place) return info.Env().Undefined();
  Napi::Array offsets = Napi::Array::New(info.Env(), 3);
  offsets.Set(0u, place->slot);
  offsets.Set(1u, place->entry.from);
  offsets.Set(2u, place->entry.to);
  return offsets;
}

// Null where the host forbids such buffers, as Electron does.
napi_value ViewOf(Napi::Env env, const void* memory, size_t bytes) {
  napi_value buffer = nullptr;
  napi_create_external_arraybuffer(env, const_cast<void*>(memory), bytes, nullptr, nullptr, &buffer);
  return buffer;
}

Napi::Value ExportLaunch(Napi::Env env, State* state) {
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
  if (&env_var_mutex == nullptr) return Decline(env, exports, "this build of Node.js hides its environment lock");

  State* state = new State{{}, {}, Locked(LaunchBlock::Find)};
  env.SetInstanceData(state);
  napi_value read_if_changed = nullptr;
  napi_create_function(env, "readIfChanged", NAPI_AUTO_LENGTH, ReadIfChanged, state, &read_if_changed);
  exports["watch"] = Napi::Function::New<Watch>(env, "watch", state);
  exports["readIfChanged"] = read_if_changed;
  exports["readAllIfChanged"] = Napi::Function::New<ReadAllIfChanged>(env, "readAllIfChanged", state);
  exports["launch"] = ExportLaunch(env, state);
  return exports;
}

}  // namespace
}  // namespace envish

using envish::Init;
NODE_API_MODULE(envish, Init)

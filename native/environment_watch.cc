#include "environment_watch.h"

#include <dlfcn.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <utility>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern char** environ;
#endif

namespace envish {
namespace {

constexpr uintptr_t kSmallestPage = 4096;

class Lock {
 public:
  explicit Lock(uv_mutex_t* mutex) : mutex_(mutex) { pthread_mutex_lock(mutex_); }
  ~Lock() { pthread_mutex_unlock(mutex_); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  uv_mutex_t* const mutex_;
};

// clearenv() leaves environ null.
char* const* Table() {
  static char* const kEmpty[] = {nullptr};
  return environ != nullptr ? environ : kEmpty;
}

// Only glibc's setenv never frees or overwrites an entry. Asked at run time, since a glibc build also loads on musl
// through a compatibility layer.
bool EntriesAreImmutable() {
#if defined(__GLIBC__) && !defined(ENVISH_COMPARE_CONTENT)
  Dl_info library;
  return dladdr(dlsym(RTLD_DEFAULT, "setenv"), &library) != 0 && std::strstr(library.dli_fname, "libc.so.6") != nullptr;
#else
  return false;
#endif
}

}  // namespace

uv_mutex_t* EnvironmentWatch::FindNodeLock() {
  // node::per_process::env_var_mutex, whose only member is a uv_mutex_t.
  return static_cast<uv_mutex_t*>(dlsym(RTLD_DEFAULT, "_ZN4node11per_process13env_var_mutexE"));
}

EnvironmentWatch::EnvironmentWatch(uv_mutex_t* node_lock)
    : node_lock_(node_lock), compares_content_(!EntriesAreImmutable()) {}

bool EnvironmentWatch::TakeChange() {
  Lock lock(node_lock_);
  Sync();
  return std::exchange(changed_, false);
}

std::optional<std::string> EnvironmentWatch::Read(const std::string& name) {
  Lock lock(node_lock_);
  // Without this, a value that another thread sets and then sets back would stay in the caller's cache.
  Sync();
  const char* text = std::getenv(name.c_str());
  return text != nullptr ? std::optional<std::string>(text) : std::nullopt;
}

std::string EnvironmentWatch::ReadAll() {
  Lock lock(node_lock_);
  Sync();
  std::string block;
  for (char* const* entry = Table(); *entry != nullptr; ++entry) block.append(*entry, std::strlen(*entry) + 1);
  return block;
}

void EnvironmentWatch::Sync() {
  if (compares_content_ ? SameContent() : SamePointers()) return;
  changed_ = true;
  char* const* table = Table();
  char* const* end = table;
  while (*end != nullptr) ++end;
  if (compares_content_) {
    contents_.resize(end - table);
    std::copy(table, end, contents_.begin());
  } else {
    pointers_.assign(table, end + 1);
  }
}

// The live table may be shorter than the copy, so a step never crosses a page: its first slot follows a non-null one,
// which proves the page mapped. The sanitizer checks allocations, not pages, and is given one slot a step.
bool EnvironmentWatch::SamePointers() const {
  char* const* table = Table();
  for (size_t done = 0; done < pointers_.size();) {
#ifdef __SANITIZE_ADDRESS__
    const size_t step = 1;
#else
    const size_t left_in_page = kSmallestPage - reinterpret_cast<uintptr_t>(table + done) % kSmallestPage;
    const size_t step = std::min(pointers_.size() - done, left_in_page / sizeof(char*));
#endif
    if (std::memcmp(table + done, pointers_.data() + done, step * sizeof(char*)) != 0) return false;
    done += step;
  }
  return true;
}

bool EnvironmentWatch::SameContent() const {
  char* const* entry = Table();
  for (const std::string& content : contents_) {
    if (*entry == nullptr || std::strcmp(*entry, content.c_str()) != 0) return false;
    ++entry;
  }
  return *entry == nullptr;
}

}  // namespace envish

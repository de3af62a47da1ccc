#include "environment_watch.h"

#include <dlfcn.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern char** environ;
#endif

namespace envish {
namespace {

class Lock {
 public:
  explicit Lock(uv_mutex_t* mutex) : mutex_(mutex) { uv_mutex_lock(mutex_); }
  ~Lock() { uv_mutex_unlock(mutex_); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  uv_mutex_t* const mutex_;
};

// clearenv() leaves environ null.
char* const* LiveTable() {
  static char* const kEmpty[] = {nullptr};
  return environ != nullptr ? environ : kEmpty;
}

size_t SizeOf(char* const* table) {
  size_t size = 0;
  while (table[size] != nullptr) ++size;
  return size;
}

// Only glibc's setenv never frees or overwrites an entry. Asked at run time, since a glibc build also loads on musl
// through a compatibility layer.
bool PointersProveText() {
#if defined(__GLIBC__) && defined(__LP64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && \
    !defined(ENVISH_COMPARE_CONTENT)
  Dl_info library;
  return dladdr(dlsym(RTLD_DEFAULT, "setenv"), &library) != 0 && std::strstr(library.dli_fname, "libc.so.6") != nullptr;
#else
  return false;
#endif
}

// calloc, so that the pages which no entry reaches are never touched.
SharedTable* NewSharedTable() {
  auto* shared = static_cast<SharedTable*>(std::calloc(1, sizeof(SharedTable)));
  if (shared == nullptr) std::abort();
  shared->address = reinterpret_cast<uintptr_t>(shared->entries);
  return shared;
}

}  // namespace

uv_mutex_t* EnvironmentWatch::FindNodeLock() {
  // node::per_process::env_var_mutex, whose only member is a uv_mutex_t.
  return static_cast<uv_mutex_t*>(dlsym(RTLD_DEFAULT, "_ZN4node11per_process13env_var_mutexE"));
}

char*** EnvironmentWatch::EnvironAddress() { return &environ; }

EnvironmentWatch::EnvironmentWatch(uv_mutex_t* node_lock)
    : node_lock_(node_lock), compares_content_(!PointersProveText()), shared_(NewSharedTable()) {}

// Points environ at a copy of its table, as POSIX allows. The C library frees its own table whenever it adds a name,
// so JavaScript could not read that one safely. This one it changes in place, or leaves, but never frees.
void EnvironmentWatch::AdoptTable() {
  if (compares_content_ || environ == shared_->entries) return;
  char* const* table = LiveTable();
  const size_t size = SizeOf(table);
  if (size >= SharedTable::kCapacity) return;
  const size_t old_size = SizeOf(shared_->entries);
  std::copy(table, table + size + 1, shared_->entries);
  // No old proof may find its pointer past the new end.
  if (old_size > size) std::fill(shared_->entries + size, shared_->entries + old_size, nullptr);
  ++shared_->epoch;
  __atomic_store_n(&environ, static_cast<char**>(shared_->entries), __ATOMIC_RELEASE);
}

std::optional<std::string> EnvironmentWatch::Read(const char* name) {
  Lock lock(node_lock_);
  AdoptTable();
  // Unless an entry is found below, the proof is that no name has been added.
  shared_->proof_index = offsetof(SharedTable, epoch) / sizeof(uint64_t);
  shared_->proof_value = shared_->epoch;
  const char* text = std::getenv(name);
  if (text == nullptr) return std::nullopt;

  if (environ == shared_->entries) {
    const char* entry = text - std::strlen(name) - 1;
    size_t slot = 0;
    while (shared_->entries[slot] != entry && shared_->entries[slot] != nullptr) ++slot;
    shared_->proof_index = offsetof(SharedTable, entries) / sizeof(uint64_t) + slot;
    shared_->proof_value = reinterpret_cast<uintptr_t>(entry);
  }
  return text;
}

bool EnvironmentWatch::SameAsLastRead(char* const* table, size_t size) const {
  if (!has_read_all_ || size != last_pointers_.size()) return false;
  if (!compares_content_) return std::equal(table, table + size, last_pointers_.begin());
  const char* last = last_content_.c_str();
  for (size_t index = 0; index < size; ++index, last += std::strlen(last) + 1) {
    if (std::strcmp(table[index], last) != 0) return false;
  }
  return true;
}

std::optional<std::string> EnvironmentWatch::ReadAllIfChanged() {
  Lock lock(node_lock_);
  char* const* table = LiveTable();
  const size_t size = SizeOf(table);
  if (SameAsLastRead(table, size)) return std::nullopt;
  has_read_all_ = true;
  last_pointers_.assign(table, table + size);
  last_content_.clear();
  for (const char* entry : last_pointers_) last_content_.append(entry, std::strlen(entry) + 1);
  return last_content_;
}

}  // namespace envish

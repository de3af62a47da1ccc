#pragma once

#include <uv.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace envish {

// Memory that JavaScript reads, to prove a cached text fresh without a call. src/sources/native-cell.ts knows the
// layout, and docs/architecture.md has the argument.
struct SharedTable {
  static constexpr size_t kCapacity = 1 << 16;

  // The value that `environ` has while `entries` is the live table.
  uint64_t address;
  // Counts the times that `entries` became the live table. No name can be added in between.
  uint64_t epoch;
  // The last read holds for as long as the word at this index of the struct has this value.
  uint64_t proof_index;
  uint64_t proof_value;
  char* entries[kCapacity];
};

// Reads the process environment, and tells when it has changed.
class EnvironmentWatch {
 public:
  // The lock that Node holds around each use of process.env, or null where this build hides it.
  static uv_mutex_t* FindNodeLock();
  static char*** EnvironAddress();

  explicit EnvironmentWatch(uv_mutex_t* node_lock);

  // Also leaves the proof of this read in the shared table.
  std::optional<std::string> Read(const char* name);
  // Every NAME=text entry, each followed by a NUL; nothing if they are the same as at the last call.
  std::optional<std::string> ReadAllIfChanged();

  bool compares_content() const { return compares_content_; }
  SharedTable* shared() const { return shared_; }

 private:
  void AdoptTable();
  bool SameAsLastRead(char* const* table, size_t size) const;

  uv_mutex_t* const node_lock_;
  const bool compares_content_;
  // Never freed: `environ` may point into it until the process ends.
  SharedTable* const shared_;
  bool has_read_all_ = false;
  std::vector<char*> last_pointers_;
  std::string last_content_;
};

}  // namespace envish

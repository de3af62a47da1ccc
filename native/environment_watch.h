#pragma once

#include <uv.h>

#include <optional>
#include <string>
#include <vector>

namespace envish {

// Reads the process environment and tells when it has changed. docs/architecture.md has the freshness argument.
class EnvironmentWatch {
 public:
  // The lock that Node holds around each use of process.env, or null where this build hides it.
  static uv_mutex_t* FindNodeLock();

  explicit EnvironmentWatch(uv_mutex_t* node_lock);

  // Whether anything read since the last call may be out of date.
  bool TakeChange();
  std::optional<std::string> Read(const std::string& name);
  // Every NAME=text entry, each followed by a NUL.
  std::string ReadAll();

  bool compares_content() const { return compares_content_; }

 private:
  void Sync();
  bool SamePointers() const;
  bool SameContent() const;

  uv_mutex_t* const node_lock_;
  const bool compares_content_;
  bool changed_ = true;
  std::vector<char*> pointers_{nullptr};
  std::vector<std::string> contents_;
};

}  // namespace envish

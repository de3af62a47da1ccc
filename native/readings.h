// A reading is a copy of environment text, which it compares with the live table. It never relies on an equal pointer,
// so it is right on any C library. Callers must hold Node's environment lock.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace envish {

// One variable, as it was last seen.
class Reading {
 public:
  static constexpr size_t kNoSlot = -1;

  Reading() = default;
  explicit Reading(const char* name) : name_(name) {}

  // Reads again, and tells whether the text has changed. The first call says that it has.
  bool Refresh() { return !IsInItsSlot() && !IsStillUnset() && LookUp(); }
  // Whether the slot that held the variable at the last Refresh still holds the same entry.
  bool IsInItsSlot() const;
  // The same, and whether two other variables are unset, in one scan. It says no if their first letters differ.
  bool IsInItsSlotWithout(const Reading& first, const Reading& second) const;

  const char* name() const { return name_.c_str(); }
  // Null if the variable is unset.
  const char* text() const { return entry_.empty() ? nullptr : entry_.c_str() + name_.size() + 1; }
  size_t slot() const { return slot_; }

 private:
  bool LookUp();
  bool IsStillUnset() const;
  bool IsEntry(const char* entry) const;
  bool IsNameOf(const char* entry) const;

  std::string name_;
  // A copy of NAME=text; empty if the variable is unset.
  std::string entry_;
  size_t slot_ = kNoSlot;
  bool is_read_ = false;
};

// Every variable, as they were last seen.
class FullReading {
 public:
  // Reads again, and tells whether anything has changed since the last call, or since an empty environment.
  bool Refresh();

  // Each NAME=text entry, followed by a NUL.
  const std::string& content() const { return content_; }

 private:
  void ListEntries();
  bool EntriesMatchContent() const;

  std::string content_;
  // Valid only during a Refresh. A member, so that its memory is used again.
  std::vector<const char*> entries_;
};

}  // namespace envish

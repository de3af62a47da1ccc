#include "readings.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "live_table.h"

namespace envish {
namespace {

// None if the name has a second entry, as a launch can give it: a delete could move that one into the slot.
size_t SlotOf([[maybe_unused]] const char* wanted, [[maybe_unused]] size_t name_size) {
  size_t found = Reading::kNoSlot;
// On macOS getenv takes a lock of the C library's, which a look at a slot would go around.
#ifndef __APPLE__
  const Table table = LiveTable();
  for (size_t slot = 0; const char* entry = table[slot]; ++slot) {
    if (found == Reading::kNoSlot) {
      if (entry == wanted) found = slot;
    } else if (entry[0] == wanted[0] && std::strncmp(entry, wanted, name_size + 1) == 0) {
      return Reading::kNoSlot;
    }
  }
#endif
  return found;
}

}  // namespace

bool Reading::IsInItsSlot() const {
  if (slot_ == kNoSlot) return false;
  // The table may have shrunk, so a slot can be read only if each one before it is filled.
  const Table table = LiveTable();
#pragma GCC unroll 8
  for (size_t slot = 0; slot < slot_; ++slot) {
    if (table[slot] == nullptr) return false;
  }
  const char* entry = table[slot_];
  return entry != nullptr && std::strcmp(entry, entry_.c_str()) == 0;
}

// Through getenv: only it can tell an unset variable from one that another thread's unsetenv is moving.
bool Reading::LookUp() {
  const char* found = std::getenv(name());
  const char* known = text();
  const bool is_same = is_read_ && (found && known ? std::strcmp(found, known) == 0 : found == known);
  is_read_ = true;
  slot_ = found ? SlotOf(found - name_.size() - 1, name_.size()) : kNoSlot;
  if (is_same) return false;
  if (found) {
    entry_.assign(name_).append(1, '=').append(found);
  } else {
    entry_.clear();
  }
  return true;
}

// From the last slot to the first: unsetenv moves entries down, and in another thread could move one past a walk up.
void FullReading::ListEntries() {
  const Table table = LiveTable();
  size_t size = 0;
  while (table[size] != nullptr) ++size;
  entries_.resize(size);
  while (size-- > 0) entries_[size] = __atomic_load_n(table + size, __ATOMIC_ACQUIRE);
  entries_.erase(std::remove(entries_.begin(), entries_.end(), nullptr), entries_.end());
}

bool FullReading::EntriesMatchContent() const {
  const char* known = content_.c_str();
  const char* const end = known + content_.size();
  for (const char* entry : entries_) {
    if (known == end || std::strcmp(entry, known) != 0) return false;
    known += std::strlen(known) + 1;
  }
  return known == end;
}

bool FullReading::Refresh() {
  ListEntries();
  if (EntriesMatchContent()) return false;
  content_.clear();
  for (const char* entry : entries_) content_.append(entry).push_back('\0');
  return true;
}

}  // namespace envish

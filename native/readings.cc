#include "readings.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <optional>

#include "live_table.h"

namespace envish {
namespace {

// On macOS getenv takes a lock of the C library's, which reading a slot directly would bypass.
#ifdef __APPLE__
constexpr bool kMayReadSlots = false;
#else
constexpr bool kMayReadSlots = true;
#endif

// The slot of an entry. A process can be launched with a name twice. Such a name gets no slot, because a delete could
// move its second entry into the slot of its first.
size_t SlotOf(const char* wanted, size_t name_size) {
  size_t found = Reading::kNoSlot;
  const Table table = LiveTable();
  for (size_t slot = 0; const char* entry = table[slot]; ++slot) {
    if (found == Reading::kNoSlot) {
      if (entry == wanted) found = slot;
    } else if (entry[0] == wanted[0] && std::strncmp(entry, wanted, name_size + 1) == 0) {
      return Reading::kNoSlot;
    }
  }
  return found;
}

// Whether getenv starts again when another thread's unsetenv may have moved an entry past it.
bool GetenvRetries() {
#ifdef __GLIBC__
  char version[32] = "";
  confstr(_CS_GNU_LIBC_VERSION, version, sizeof version);
  return strverscmp(version, "glibc 2.41") >= 0;
#else
  return false;
#endif
}

const bool kGetenvRetries = GetenvRetries();

size_t SizeOf(Table table) {
  size_t size = 0;
  // GCC does not unroll this loop by itself.
  while (table[size] && table[size + 1] && table[size + 2] && table[size + 3]) size += 4;
  while (table[size]) ++size;
  return size;
}

// The first entry from `slot` on that starts with `letter`, or null. `slot` becomes its slot, or the table's size.
// The loop is slower if it is inlined into its caller's.
__attribute__((noinline)) const char* FindFrom(Table table, size_t& slot, char letter) {
  // GCC unrolls only a loop that has a bound.
#pragma GCC unroll 8
  for (size_t at = slot; at < Reading::kNoSlot / sizeof(char*); ++at) {
    const char* entry = __atomic_load_n(table + at, __ATOMIC_ACQUIRE);
    if (entry != nullptr && entry[0] != letter) continue;
    slot = at;
    return entry;
  }
  return nullptr;
}

// The last entry before `slot` that starts with `letter`, or null. `slot` becomes that entry's slot.
__attribute__((noinline)) const char* FindBefore(Table table, size_t& slot, char letter) {
#pragma GCC unroll 8
  for (size_t after = slot; after > 0; --after) {
    const char* entry = __atomic_load_n(table + after - 1, __ATOMIC_ACQUIRE);
    if (entry == nullptr || entry[0] != letter) continue;
    slot = after - 1;
    return entry;
  }
  return nullptr;
}

// The table's size, or nothing if `matches` holds for an entry that starts with `letter`.
template <typename Matches>
std::optional<size_t> SizeIfNone(Table table, char letter, Matches matches) {
  size_t slot = 0;
  if (!kGetenvRetries) {
    for (; const char* entry = FindFrom(table, slot, letter); ++slot) {
      if (matches(entry)) return std::nullopt;
    }
    return slot;
  }
  // This must miss no entry that getenv would find, so it goes backwards, for the reason that ListEntries gives.
  const size_t size = SizeOf(table);
  for (slot = size; const char* entry = FindBefore(table, slot, letter);) {
    if (matches(entry)) return std::nullopt;
  }
  return size;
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
  return IsEntry(table[slot_]);
}

bool Reading::IsEntry(const char* entry) const { return entry != nullptr && std::strcmp(entry, entry_.c_str()) == 0; }

// Most entries differ in their first few letters, which a loop finds sooner than a call of strncmp.
bool Reading::IsNameOf(const char* entry) const {
  const char* letter = name();
  while (*letter != '\0' && *letter == *entry) ++letter, ++entry;
  return *letter == '\0' && *entry == '=';
}

bool Reading::IsStillUnset() const {
  if (!kMayReadSlots || !is_read_ || text() != nullptr) return false;
  return SizeIfNone(LiveTable(), name()[0], [&](const char* entry) { return IsNameOf(entry); }).has_value();
}

bool Reading::IsInItsSlotWithout(const Reading& first, const Reading& second) const {
  const char letter = first.name()[0];
  if (slot_ == kNoSlot || second.name()[0] != letter) return false;
  const Table table = LiveTable();
  const auto is_either = [&](const char* entry) { return first.IsNameOf(entry) || second.IsNameOf(entry); };
  return slot_ < SizeIfNone(table, letter, is_either).value_or(0) && IsEntry(table[slot_]);
}

// This uses getenv, which in recent glibc does not miss an entry that another thread's unsetenv is moving.
bool Reading::LookUp() {
  const char* found = std::getenv(name());
  const char* known = text();
  const bool is_same = is_read_ && (found && known ? std::strcmp(found, known) == 0 : found == known);
  is_read_ = true;
  slot_ = found && kMayReadSlots ? SlotOf(found - name_.size() - 1, name_.size()) : kNoSlot;
  if (is_same) return false;
  if (found) {
    entry_.assign(name_).append(1, '=').append(found);
  } else {
    entry_.clear();
  }
  return true;
}

// The walk goes from the last slot to the first. unsetenv moves entries towards the first slot, so in another thread
// it could move one past a walk that goes forwards.
void FullReading::ListEntries() {
  const Table table = LiveTable();
  size_t size = SizeOf(table);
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

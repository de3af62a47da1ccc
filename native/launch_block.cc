#include "launch_block.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "live_table.h"

#if defined(__GLIBC__) && defined(__LP64__) && !defined(ENVISH_COMPARE_CONTENT)
#include <sys/auxv.h>
// The symbol is weak, because a glibc build also loads on musl through a compatibility layer.
extern "C" void* __libc_stack_end __attribute__((weak));
#define ENVISH_KNOWS_THE_STACK
#endif

namespace envish {
namespace {

uintptr_t AddressOf(const volatile void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

// The kernel puts the table and its entries above the first stack frame, and below the name of the program's file.
bool IsFromLaunch([[maybe_unused]] uintptr_t address) {
#ifdef ENVISH_KNOWS_THE_STACK
  static const uintptr_t first_frame = &__libc_stack_end ? AddressOf(__libc_stack_end) : 0;
  static const uintptr_t file_name = getauxval(AT_EXECFN);
  return first_frame != 0 && first_frame < address && address < file_name;
#else
  return false;
#endif
}

}  // namespace

std::optional<LaunchBlock> LaunchBlock::Find() {
  const Table table = LiveTable();
  const uintptr_t start = AddressOf(table);
  if (!IsFromLaunch(start)) return std::nullopt;

  std::vector<const char*> slots;
  while (const char* entry = table[slots.size()]) {
    if (AddressOf(entry) < start || !IsFromLaunch(AddressOf(entry))) return std::nullopt;
    slots.push_back(entry);
  }
  if (slots.empty()) return std::nullopt;
  return LaunchBlock(reinterpret_cast<const char*>(start), std::move(slots));
}

LaunchBlock::LaunchBlock(const char* start, std::vector<const char*> slots) : start_(start) {
  const auto [first, last] = std::minmax_element(slots.begin(), slots.end());
  entries_ = {size_t(*first - start), size_t(*last - start) + std::strlen(*last) + 1};
  // JavaScript compares 64-bit words, so the copy is rounded up to a whole number of them.
  copy_.assign(start, start + (entries_.to + 7) / 8 * 8);
  // The copy gets the slots that Find checked, because another thread may have changed the live ones since.
  slots.push_back(nullptr);
  slots_ = {0, slots.size() * sizeof(char*)};
  std::memcpy(copy_.data(), slots.data(), slots_.to);
}

bool LaunchBlock::IsAsCopied(Span span) const {
  return std::memcmp(start_ + span.from, copy_.data() + span.from, span.to - span.from) == 0;
}

std::optional<LaunchBlock::Location> LaunchBlock::Locate(const Reading& reading) const {
  if (AddressOf(LiveTable()) != AddressOf(start_) || !IsAsCopied(slots_) || !IsAsCopied(entries_)) return std::nullopt;
  if (reading.text() == nullptr) return std::getenv(reading.name()) ? std::nullopt : std::optional(Location{});
  if (reading.slot() >= slots_.to / sizeof(char*) - 1 || !reading.IsInItsSlot()) return std::nullopt;
  const size_t from = reinterpret_cast<const char* const*>(copy_.data())[reading.slot()] - start_;
  return Location{reading.slot() * sizeof(char*), {from, from + std::strlen(copy_.data() + from) + 1}};
}

}  // namespace envish

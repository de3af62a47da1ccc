#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "readings.h"

namespace envish {

// The top of the first thread's stack, from the table that the process was launched with to the end of its entries.
// It is never freed, so JavaScript may compare it with a copy and make no call. Callers hold Node's lock.
class LaunchBlock {
 public:
  // Offsets in the block.
  struct Span {
    size_t from;
    size_t to;
  };
  struct Place {
    size_t slot;
    Span entry;
  };

  // Nothing if a variable has been added or replaced already, or if this is not 64-bit glibc.
  static std::optional<LaunchBlock> Find();

  // Where the slot and the entry of a reading are; all 0 for an unset variable. Nothing unless this is still the live
  // table, with the slots and the text that were copied, and the reading agrees with it.
  std::optional<Place> Locate(const Reading& reading) const;

  const char* start() const { return start_; }
  const std::vector<char>& copy() const { return copy_; }

 private:
  LaunchBlock(const char* start, std::vector<const char*> slots);

  bool IsAsCopied(Span span) const;

  const char* start_;
  // Between the two lie the arguments, which process.title writes over.
  Span slots_;
  Span entries_;
  std::vector<char> copy_;
};

}  // namespace envish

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
  struct Location {
    size_t slot;
    Span entry;
  };

  // Returns nothing if a variable has been added or replaced already, or if this is not 64-bit glibc.
  static std::optional<LaunchBlock> Find();

  // The offsets of a reading's slot and entry, which are all 0 for an unset variable. Returns nothing if the table has
  // moved, if a slot or an entry differs from the copy, or if the reading is out of date.
  std::optional<Location> Locate(const Reading& reading) const;

  const char* start() const { return start_; }
  const std::vector<char>& copy() const { return copy_; }

 private:
  LaunchBlock(const char* start, std::vector<const char*> slots);

  bool IsAsCopied(Span span) const;

  const char* start_;
  // The program's arguments lie between these two spans. They are not compared, because process.title overwrites them.
  Span slots_;
  Span entries_;
  std::vector<char> copy_;
};

}  // namespace envish

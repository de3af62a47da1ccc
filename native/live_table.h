#pragma once

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern "C" char** environ;
#endif

namespace envish {

// The C library's table of NAME=text entries, which ends at a null. Volatile, so that each slot is loaded once: a
// thread that does not hold Node's lock may change it between a test and a use.
using Table = const char* const volatile*;

inline Table LiveTable() {
  static const char* const kEmpty[] = {nullptr};
  const Table table = __atomic_load_n(&environ, __ATOMIC_ACQUIRE);
  // clearenv() leaves environ null.
  return table != nullptr ? table : kEmpty;
}

}  // namespace envish

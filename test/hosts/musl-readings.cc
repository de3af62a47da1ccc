// Checks native/readings.cc against getenv through random changes, as a program of its own: the npm registry has no
// Node for musl. Prints how many reads it checked, and how many were wrong.
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "live_table.h"
#include "readings.h"

// There is no C++ library for musl here either. Its templates need only these.
void* operator new(size_t bytes) { return std::malloc(bytes); }
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t) noexcept { std::free(memory); }
namespace std {
void __throw_bad_alloc() { abort(); }
void __throw_bad_array_new_length() { abort(); }
void __throw_length_error(const char*) { abort(); }
void __throw_logic_error(const char*) { abort(); }
}  // namespace std

namespace {

constexpr int kNames = 30;

int Pick(int count) { return std::rand() % count; }

std::string NameOf(int index) { return std::string("NAME_") + char('A' + index); }

void ChangeSomething() {
  static char buffers[kNames][16];
  const int index = Pick(kNames);
  const std::string name = NameOf(index);
  const std::string text(Pick(3), 'a' + Pick(3));
  const int kind = Pick(200);
  if (kind == 0) clearenv();
  else if (kind < 60) unsetenv(name.c_str());
  else if (kind < 120) putenv(std::strcpy(buffers[index], (name + '=' + text).c_str()));
  else setenv(name.c_str(), text.c_str(), 1);
}

std::string Shown(const char* text) { return text ? text : "unset"; }

}  // namespace

int main() {
  std::vector<envish::Reading> readings;
  // What JavaScript would hold, as it hears only of changes.
  std::vector<std::string> texts(kNames);
  for (int index = 0; index < kNames; ++index) readings.emplace_back(NameOf(index).c_str());
  envish::FullReading all;
  std::string content;

  int checked = 0, wrong = 0;
  for (; checked < 200000; ++checked) {
    for (int changes = Pick(4); changes > 0; --changes) ChangeSomething();
    const int index = Pick(kNames);
    if (readings[index].Refresh()) texts[index] = Shown(readings[index].text());
    if (all.Refresh()) content = all.content();
    std::string expected;
    for (envish::Table slot = envish::LiveTable(); *slot; ++slot) expected.append(*slot).push_back('\0');
    const bool is_right = texts[index] == Shown(std::getenv(NameOf(index).c_str())) && content == expected;
    wrong += !is_right || readings[index].Refresh() || all.Refresh();
  }
  std::printf("%d checked, %d wrong\n", checked, wrong);
}

// Where a sum over n ends, on sequences whose rest is known in closed form.
#include <cmath>
#include <functional>

#include <ssf/modes/detail/schedule/spectrum_tail.hpp>

#include "support.hpp"

namespace spectrum_tail_test {

using Tail = ssf::detail::SpectrumTail<double>;
using Sequence = std::function<double(int)>;
constexpr double floor = 1e-10;

/// Feeds n = 0, 1, ... until the sum ends, and returns the first n left out.
int run(
    Tail& tail, const Sequence& size, const Sequence& relevance = [](int) { return 1.0; }) {
  int n = 0;
  for (; !tail.has_ended(); ++n) {
    tail.record(size(n), relevance(n), n == 0);
  }
  return n;
}

TEST_CASE("The rest of a geometric sequence is measured") {
  const double length = GENERATE(0.7, 3.0, 40.0);
  Tail tail(floor, 2);
  const int end = run(tail, [&](int n) { return std::exp(-n / length); });
  const double rest = std::exp(-end / length) / (1 - std::exp(-1 / length));
  CHECK(test::within(tail.decay_length(), length, 1e-9));
  CHECK(rest <= tail.envelope() * tail.decay_length());
  CHECK(rest >= tail.envelope() * tail.decay_length() / 3);
}

TEST_CASE("A sum goes on past the point where round-off hides its terms") {
  constexpr double length = 10;
  constexpr double hidden = 1e-7;
  Tail tail(floor, 2);
  const int end = run(tail, [](int n) {
    const double size = std::exp(-n / length);
    return size > hidden ? size : 0;
  });
  CHECK(std::exp(-end / length) < hidden / 12);
}

TEST_CASE("A sum does not end while its coupling grows, or where that vanishes") {
  const auto size = [](int n) { return 1e-3 * std::exp(-n * n / 900.0); };
  const Sequence coupling = GENERATE(Sequence([](int n) { return std::pow(n / 100.0, 12); }),
                                     Sequence([](int n) { return std::pow((n - 30) / 100.0, 8); }));
  Tail tail(floor, 2);
  const int end = run(tail, size, coupling);
  for (int n = end; n < 300; ++n) {
    CAPTURE(end, n);
    REQUIRE(size(n) * coupling(n) < floor);
  }
}

TEST_CASE("A sum does not end on its way to a zero that has a lobe beyond it") {
  constexpr double length = 60;
  // A quick fall, and the slow one of the orbit with the other sign. They cancel at n = 90.
  const auto size = [](int n) {
    return 100 * floor * std::abs(std::exp(-n / 12.0) - std::exp(-6 - n / length));
  };
  Tail tail(floor, length);
  CHECK(run(tail, size) > 90);
}

TEST_CASE("A sum does not end within the spectrum of a window's edge") {
  constexpr double width = 100;
  // The orbit's own spectrum, and that of an edge with the other sign. They cancel at n = 32.
  const auto size = [](int n) {
    return floor * std::abs(4000 * std::exp(-n / 4.0) - 1.6 * std::exp(-n * n / (width * width)));
  };
  Tail without_edge(floor, 2);
  REQUIRE(size(run(without_edge, size) + 10) > floor);
  Tail tail(floor, 2, width);
  for (int n = run(tail, size); n < 400; ++n) {
    REQUIRE(size(n) < floor);
  }
}

TEST_CASE("A sum waits for the end of a plateau, unless that is far below the floor") {
  const auto end_at = [](double level) {
    Tail tail(floor, 2);
    return run(tail, [&](int n) { return n < 100 ? level : 0; });
  };
  CHECK(end_at(floor / 10) > 100);
  CHECK(end_at(floor / 1e6) < 10);
}

}  // namespace spectrum_tail_test

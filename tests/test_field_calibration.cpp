// A slice of the calibration study of the field and the waves.
#include <cstddef>

#include "calibration/field_trial.hpp"
#include "support.hpp"

namespace field_calibration_test {

using calibration::FieldTallies;
using calibration::FieldTrial;
namespace quantity = calibration::field_quantity;

constexpr double seconds = 0.01;

TEST_CASE("No error of the field or the waves is under-stated on an orbit of each stratum") {
  FieldTallies all;
  for (unsigned seed = 0; seed < calibration::strata.size(); ++seed) {
    merge(all, FieldTrial(seed, seconds).run());
  }
  for (std::size_t kind = 0; kind < quantity::count; ++kind) {
    CAPTURE(quantity::names[kind], all[kind].failures());
    CHECK(all[kind].size() > 50);
    CHECK(all[kind].failures().empty());
  }
}

TEST_CASE("The error of an m-mode holds where its l-modes pass slowly through zero") {
  // Inclined orbits near the light ring, whose beams come close to a pole.
  const unsigned seed = GENERATE(30004762, 30005792);
  const calibration::Tally m_modes = FieldTrial(seed, seconds).run()[quantity::field_m_mode];
  CAPTURE(m_modes.failures());
  CHECK(m_modes.size() > 50);
  CHECK(m_modes.failures().empty());
}

TEST_CASE("The error of an (l, m) mode holds at a tolerance that needs few values of k") {
  const calibration::Tally modes = FieldTrial(30100961, seconds).run()[quantity::field_mode];
  CAPTURE(modes.failures());
  CHECK(modes.size() > 50);
  CHECK(modes.failures().empty());
}

TEST_CASE("The calibration of the field finds error bars that are a third of their size") {
  CHECK(!FieldTrial(30005872, seconds, 1.0 / 3).run()[quantity::field].failures().empty());
}

}  // namespace field_calibration_test

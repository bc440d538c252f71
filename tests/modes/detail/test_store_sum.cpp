#include <cmath>
#include <memory>

#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/modes/detail/store_sum.hpp>
#include <ssf/waveform.hpp>

#include "support.hpp"

namespace store_sum_test {

TEST_CASE("A tolerance asks for no more modes than the store has room for") {
  const auto [p, e, x] =
      GENERATE(table<double, double, double>({{3, 0, 1}, {4, 0, 0.5}, {4, 0.4, 1}, {6, 0.2, 0.5}}));
  const ssf::KerrGeodesic<double> orbit({0.9, p, e, x});
  const ssf::WaveformOptions<double> options{.tolerance = 1e-10};
  const ssf::detail::SumContext<double> context("test", orbit, options);
  const auto store = std::make_shared<ssf::detail::ModeStore<double>>();
  store->capacity = (e > 0 ? 50 : 1) * (x < 1 ? 2000 : 200);
  const auto waves = [&] { return ssf::Waveform<double>(orbit, store); };
  ssf::detail::StoreSolver<double>(orbit, *store, options.tolerance)
      .meet_tolerance(6, ssf::max_l, ssf::max_l, context.runner(),
                      [&] { return waves().accuracy(); });
  CAPTURE(p, e, x, store->last());
  CHECK(store->mode_count <= store->capacity);
  CHECK(store->mode_count > store->capacity / 2);
  CHECK(!store->tolerance_met);

  const auto wave = [](const ssf::Waveform<double>& all) {
    return all.at(ssf::Boundary::infinity, 1, 2, {30}).front();
  };
  const auto got = wave(waves());
  const auto sharp = wave(ssf::waveform(orbit, {.l_max = store->last() + 8}));
  CHECK(std::abs(got.value - sharp.value) <= got.error);
}

}  // namespace store_sum_test

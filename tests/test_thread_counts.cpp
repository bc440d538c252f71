// The drivers give the same bits however their tasks are run.
#include <cstddef>
#include <thread>
#include <vector>

#include <ssf/flux.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/self_force.hpp>

#include "force_support.hpp"

namespace thread_counts_test {

using test::Orbit;
using Parameters = ssf::OrbitParameters<double>;

/// Runs the tasks last to first, so that a task that relied on an earlier one would show.
class BackwardExecutor final : public ssf::Executor {
 public:
  void run(std::size_t count, const Work& work, const Collect& collect) const override {
    std::vector<ssf::Bytes> results(count);
    for (std::size_t task = count; task > 0; --task) {
      results[task - 1] = work(task - 1);
    }
    for (std::size_t task = 0; task < count; ++task) {
      collect(task, results[task]);
    }
  }
};

std::vector<double> numbers(const ssf::SelfForce<double>& force) {
  std::vector<double> all{force.accuracy(), static_cast<double>(force.mode_count())};
  const auto f = force.at({1, 2});
  for (const auto& part : {f.conservative, f.dissipative}) {
    for (const test::Value& component : test::listed(part)) {
      all.insert(all.end(), {component.value, component.error});
    }
  }
  for (const ssf::LMode<double>& mode : force.l_modes({1, 2})) {
    all.push_back(mode.outer.r);
  }
  return all;
}

std::vector<double> numbers(const ssf::Fluxes<double>& fluxes) {
  std::vector<double> all{static_cast<double>(fluxes.mode_count)};
  for (const auto& f : {fluxes.energy, fluxes.angular_momentum, fluxes.carter_constant}) {
    all.insert(all.end(), {f.infinity.value, f.infinity.error, f.horizon.value, f.horizon.error});
  }
  return all;
}

TEST_CASE("The force and the fluxes do not depend on the executor", "[threads]") {
  const Orbit orbit(GENERATE(Parameters{0.9, 6, 0, 0.3}, Parameters{0.5, 12, 0.05, -0.9}));
  const auto results = [&](int threads, const ssf::Executor* executor) {
    return std::vector{
        numbers(
            ssf::self_force(orbit, {.tolerance = 1e-3, .threads = threads, .executor = executor})),
        numbers(ssf::flux(orbit, {.tolerance = 1e-4, .threads = threads, .executor = executor}))};
  };
  const ssf::SerialExecutor serial;
  const BackwardExecutor backward;
  const auto wanted = results(0, &serial);
  CHECK(results(0, &backward) == wanted);
  for (const int threads : {1, 2, 5}) {
    CHECK(results(threads, nullptr) == wanted);
  }
}

TEST_CASE("Several threads may evaluate one force", "[threads]") {
  const auto force = ssf::self_force(Orbit({0.9, 6, 0, 0.3}), {.tolerance = 1e-3});
  std::vector<std::vector<double>> results(3);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (std::vector<double>& result : results) {
    threads.emplace_back([&force, &result] { result = numbers(force); });
  }
  for (std::thread& thread : threads) {
    thread.join();
  }
  for (const std::vector<double>& result : results) {
    CHECK(result == numbers(force));
  }
}

}  // namespace thread_counts_test

// Times every task of the self-force on (0.9, p, e, 0.5), and replays them on many ranks.
// Usage: ranks [TOLERANCE [E [P [RUNS]]]]
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <functional>
#include <queue>
#include <vector>

#include <boost/math/statistics/univariate_statistics.hpp>

#include <ssf/parallel/executor.hpp>
#include <ssf/self_force.hpp>

#include "arguments.hpp"
#include "stopwatch.hpp"

namespace {

struct TimedTask {
  double work = 0;
  double collect = 0;
  std::size_t bytes = 0;
};

/// One call of Executor::run. No task of the next starts before all of these are collected.
struct TimedRound {
  std::vector<TimedTask> tasks;
  double serial = 0;  ///< The time outside the executor since the round before.
};

/// Runs tasks one by one, and records their times.
class TimingExecutor final : public ssf::Executor {
 public:
  void run(std::size_t count, const Work& work, const Collect& collect) const override {
    TimedRound round{std::vector<TimedTask>(count), watch_.lap()};
    for (std::size_t task = 0; task < count; ++task) {
      const ssf::Bytes bytes = work(task);
      const double work_time = watch_.lap();
      collect(task, bytes);
      round.tasks[task] = {work_time, watch_.lap(), bytes.size()};
    }
    rounds_.push_back(round);
  }

  /// So that the root packs what it would share, and that time is counted.
  [[nodiscard]] bool is_distributed() const override { return true; }

  [[nodiscard]] bool detail_adds_in_place() const override { return true; }

  /// The work of one rank in a reduction and a broadcast, which MPI spreads evenly: it copies and
  /// adds each number once. That is counted as serial time.
  void detail_sum(std::vector<std::uint64_t>& numbers) const override {
    const std::vector<std::uint64_t> received(numbers.size(), std::uint64_t{opaque_zero_});
    std::ranges::transform(numbers, received, numbers.begin(), std::plus<>());
  }

  /// The rounds so far, and an empty one that holds the serial time after them.
  [[nodiscard]] std::vector<TimedRound> finish() {
    rounds_.push_back({{}, watch_.lap()});
    return rounds_;
  }

 private:
  volatile std::uint64_t opaque_zero_ = 0;
  mutable study::Stopwatch watch_;
  mutable std::vector<TimedRound> rounds_;
};

/// Each task's median times over several runs. One interrupted task would otherwise set the time of
/// a whole round on many ranks. The serial times are those of the first run, since later ones are
/// spared the first touch of their memory.
std::vector<TimedRound> median_times(const std::vector<std::vector<TimedRound>>& runs) {
  const auto median = [&](const auto& time_of) {
    std::vector<double> times(runs.size());
    std::ranges::transform(runs, times.begin(), time_of);
    return boost::math::statistics::median(times);
  };
  std::vector<TimedRound> rounds = runs.front();
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    for (std::size_t j = 0; j < rounds[i].tasks.size(); ++j) {
      rounds[i].tasks[j].work = median([&](const auto& run) { return run[i].tasks[j].work; });
      rounds[i].tasks[j].collect = median([&](const auto& run) { return run[i].tasks[j].collect; });
    }
  }
  return rounds;
}

struct Elapsed {
  double tasks = 0;      ///< If only the tasks took time.
  double collected = 0;  ///< With the root's collection, in task order and beside the work.
  double whole = 0;      ///< With the serial parts too.
};

/// Each task goes, in order, to the rank that is free first. Messages take no time.
Elapsed simulate(const std::vector<TimedRound>& rounds, std::size_t ranks) {
  Elapsed elapsed;
  for (const TimedRound& round : rounds) {
    std::priority_queue free_at(std::greater<>(), std::vector<double>(ranks, 0.0));
    double worked = 0;
    double collected = 0;
    for (const TimedTask& task : round.tasks) {
      const double done = free_at.top() + task.work;
      free_at.pop();
      free_at.push(done);
      worked = std::max(worked, done);
      collected = std::max(collected, done) + task.collect;
    }
    elapsed.tasks += worked;
    elapsed.collected += collected;
    elapsed.whole += collected + round.serial;
  }
  return elapsed;
}

/// Prints the rounds, and returns their times on one core.
Elapsed print_rounds(const std::vector<TimedRound>& rounds) {
  std::puts("| Step | Serial before (s) | Tasks | Work (s) | Longest (ms) | Collection (s) | MB |");
  std::puts("|---|---|---|---|---|---|---|");
  Elapsed total;
  int number = 0;
  for (const TimedRound& round : rounds) {
    TimedTask sum;
    double longest = 0;
    for (const TimedTask& task : round.tasks) {
      sum = {sum.work + task.work, sum.collect + task.collect, sum.bytes + task.bytes};
      longest = std::max(longest, task.work);
    }
    std::printf("| %d | %.4f | %zu | %.4f | %.2f | %.4f | %.1f |\n", ++number, round.serial,
                round.tasks.size(), sum.work, 1e3 * longest, sum.collect,
                1e-6 * static_cast<double>(sum.bytes));
    total.tasks += sum.work;
    total.collected += sum.work + sum.collect;
    total.whole += sum.work + sum.collect + round.serial;
  }
  return total;
}

void print_efficiency(const std::vector<TimedRound>& rounds, const Elapsed& one) {
  std::puts(
      "\n| Ranks | Efficiency: tasks alone | With collection | With serial parts | Speed-up |");
  std::puts("|---|---|---|---|---|");
  for (const int ranks : {12, 32, 64, 128, 256, 512, 1000}) {
    const double tasks = simulate(rounds, static_cast<std::size_t>(ranks)).tasks;
    const Elapsed many = simulate(rounds, static_cast<std::size_t>(ranks - 1));  // One collects.
    const double percent = 100.0 / ranks;
    std::printf("| %d | %.0f%% | %.0f%% | %.0f%% | %.1f |\n", ranks, percent * one.tasks / tasks,
                percent * one.collected / many.collected, percent * one.whole / many.whole,
                one.whole / many.whole);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<double> given = study::read_arguments(
      argc, argv,
      {{"tolerance", 1e-6, 1e-16, 0.1}, {"e", 0.5, 0, 0.95}, {"p", 6, 1, 1e8}, {"runs", 3, 1, 99}});
  const ssf::KerrGeodesic<double> orbit({.a = 0.9, .p = given[2], .e = given[1], .x = 0.5});
  std::vector<std::vector<TimedRound>> runs(static_cast<std::size_t>(given[3]));
  for (std::vector<TimedRound>& run : runs) {
    TimingExecutor executor;
    const auto force = ssf::self_force(orbit, {.tolerance = given[0], .executor = &executor});
    run = executor.finish();
    if (&run == &runs.front()) {
      std::printf("(0.9, %g, %g, 0.5) at tolerance %g: l_max %d, %zu modes.\n\n", given[2],
                  given[1], given[0], force.l_max(), force.mode_count());
    }
  }
  const std::vector<TimedRound> rounds = median_times(runs);
  print_efficiency(rounds, print_rounds(rounds));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "ranks: %s\n", error.what());
  return 2;
}

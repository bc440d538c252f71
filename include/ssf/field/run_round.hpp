/// \file
/// Runs the tasks of a Round on an executor.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <ssf/field/mode_lines.hpp>
#include <ssf/field/source.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/executor.hpp>

namespace ssf {

/// How far a calculation has come. It goes in rounds, each up to a higher l.
struct Progress {
  int l_max = 0;          ///< The l that this round reaches.
  std::size_t done = 0;   ///< The tasks of this round that are finished.
  std::size_t total = 0;  ///< All the tasks of this round.
};

namespace detail {

/// A sum that has solved more modes than this starts no further round.
inline constexpr std::size_t most_modes = 200000000;

/// Other tasks that run ahead of a round's own, so that no process waits for either kind.
struct Errands {
  std::size_t count = 0;
  Executor::Work work;
  Executor::Collect collect;
};

/// How the tasks of a calculation are run and reported.
struct Runner {
  const Executor& executor;
  std::function<void(const Progress&)> progress;
  Errands errands{};
};

/// Calls `work` for each line, anywhere, and `collect` for each result, in order, on the root.
template <Real T>
void run_round(const Runner& runner, const Source<T>& source, const Round<T>& round,
               const std::function<Bytes(const ModeLine&)>& work,
               const std::function<void(const Bytes&)>& collect) {
  const std::vector<ModeLine> lines = mode_lines(source, round);
  const Errands& errands = runner.errands;
  const std::size_t total = errands.count + lines.size();
  runner.executor.run(
      total,
      [&](std::size_t task) {
        return task < errands.count ? errands.work(task) : work(lines[task - errands.count]);
      },
      [&](std::size_t task, const Bytes& bytes) {
        if (task < errands.count) {
          errands.collect(task, bytes);
        } else {
          collect(bytes);
        }
        if (runner.progress) {
          runner.progress({round.last, task + 1, total});
        }
      });
}

}  // namespace detail
}  // namespace ssf
